namespace GaitFunctions.Recordings.Timing;

/// <summary>A straight line through stamps, against their slots: the count of samples, with dropped ones included.</summary>
internal readonly record struct ClockLine(double MeanSlot, double MeanS, double PeriodS)
{
    /// <summary>The line of a known slope through one or more stamps.</summary>
    public static ClockLine Through(ReadOnlySpan<int> slots, ReadOnlySpan<double> timesS, double periodS)
    {
        (long slotSum, double sumS) = (0, 0);
        for (int i = 0; i < slots.Length; i++)
        {
            slotSum += slots[i];
            sumS += timesS[i] - timesS[0];
        }

        return new ClockLine(slotSum / (double)slots.Length, timesS[0] + (sumS / slots.Length), periodS);
    }

    /// <summary>The least-squares line through two or more stamps.</summary>
    public static ClockLine Fit(ReadOnlySpan<int> slots, ReadOnlySpan<double> timesS)
    {
        ClockLine centre = Through(slots, timesS, 0);
        (double products, double squares) = (0, 0);
        for (int i = 0; i < slots.Length; i++)
        {
            double fromCentre = slots[i] - centre.MeanSlot;
            products += fromCentre * (timesS[i] - centre.MeanS);
            squares += fromCentre * fromCentre;
        }

        return centre with { PeriodS = products / squares };
    }

    public double TimeAt(double slot) => MeanS + ((slot - MeanSlot) * PeriodS);

    /// <summary>The furthest that the mean of any group of consecutive stamps lies from the line.</summary>
    public double LargestDriftS(ReadOnlySpan<int> slots, ReadOnlySpan<double> timesS, int groupLength)
    {
        double largestS = 0;
        for (int start = 0; start < slots.Length; start += groupLength)
        {
            int length = Math.Min(groupLength, slots.Length);
            int from = Math.Min(start, slots.Length - length);
            ClockLine group = Through(slots.Slice(from, length), timesS.Slice(from, length), PeriodS);
            largestS = Math.Max(largestS, Math.Abs(group.MeanS - TimeAt(group.MeanSlot)));
        }

        return largestS;
    }
}
