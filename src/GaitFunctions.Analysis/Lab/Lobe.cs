namespace GaitFunctions.Analysis.Lab;

/// <summary>A run of positive samples, from <paramref name="First"/> to <paramref name="Last"/>, and their sum.</summary>
internal readonly record struct Lobe(int First, int Last, double Sum)
{
    public int Length => Last - First + 1;

    /// <summary>The lobes that lie wholly within the series and have at least the given share of the usual sum.</summary>
    public static Lobe[] FindLarge(ReadOnlySpan<double> series, double leastShare)
    {
        List<Lobe> lobes = [];
        double sum = 0;
        for (int i = 0, first = 0; i < series.Length; i++)
        {
            if (series[i] > 0)
            {
                sum += series[i];
                continue;
            }

            if (i > first && first > 0)
            {
                lobes.Add(new(first, i - 1, sum));
            }

            (first, sum) = (i + 1, 0);
        }

        double least = leastShare * UsualSum(lobes);
        return [.. lobes.Where(lobe => lobe.Sum >= least)];
    }

    /// <summary>The median with each lobe weighted by its sum, so that the many ripples of standing do not count.</summary>
    private static double UsualSum(List<Lobe> lobes)
    {
        double remaining = lobes.Sum(lobe => lobe.Sum) / 2;
        return lobes.Select(lobe => lobe.Sum).Order().FirstOrDefault(sum => (remaining -= sum) <= 0);
    }
}
