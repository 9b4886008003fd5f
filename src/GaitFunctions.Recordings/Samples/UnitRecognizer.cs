namespace GaitFunctions.Recordings.Samples;

/// <summary>Settles the units on the first real samples, and from then on watches that gravity stays the same.</summary>
internal sealed class UnitRecognizer(ReadContext context, FileFacts facts)
{
    private const int WatchedStride = 4;
    private const int ReadingsToProveChange = 5;

    /// <summary>Null while the file has held only zeros and missing values.</summary>
    public double? UnitsPerG { get; private set; }

    public void Examine(SampleWindow window, int readyCount, double rateHz)
    {
        int second = (int)Math.Clamp(rateHz, RecordingLimits.LowestRateHz, RecordingLimits.HighestRateHz);
        if (UnitsPerG is { } known)
        {
            RefuseChange(GravityReading.Take(window, second, WatchedStride), known);
        }
        else if (GravityReading.Of(window, 0, readyCount) is not null)
        {
            List<GravityReading> readings = GravityReading.Take(window, second, 1);
            double? gravity = Gravity(readings);
            UnitsPerG = facts.HasDeviceScale ? TrustDevice(gravity) : Settle(gravity);
            RefuseChange(readings, UnitsPerG.Value);
        }
    }

    private static double? Gravity(List<GravityReading> readings)
    {
        List<GravityReading> live = readings.Exists(reading => !reading.IsConstant) ? readings.FindAll(reading => !reading.IsConstant) : readings;
        double[] sizes = [.. live.Where(reading => reading.IsSteady).Select(reading => reading.Size)];
        Array.Sort(sizes);
        return sizes.Length > 0 && sizes.Length >= live.Count / 10 ? sizes[sizes.Length / 2] : null;
    }

    private static bool IsPlausible(double gravityG) => gravityG is > 0.6 and < 1.7;

    private double TrustDevice(double? gravity)
    {
        if (context.Options.UnitsPerG is not (null or AccelerationUnits.G))
        {
            context.Warn($"--units was ignored, because this format states its own scale.");
        }

        if (gravity is { } gravityG && !IsPlausible(gravityG))
        {
            context.Warn($"Gravity measures {gravityG:G3} g on the device's own scale. The sensor may be faulty.");
        }

        return AccelerationUnits.G;
    }

    private double Settle(double? measured)
    {
        double gravity = measured
            ?? throw context.Reject(
                $"its values hold no gravity, so they are filtered or from another sensor. Export raw acceleration, or choose it with --columns.");
        return (context.Options.UnitsPerG, facts.LabelledUnitsPerG) switch
        {
            ({ } given, _) => Confirm(given, gravity, "--units"),
            (_, { } labelled) => Confirm(labelled, gravity, "the header"),
            _ => Recognise(gravity),
        };
    }

    private double Confirm(double unitsPerG, double gravity, string authority)
    {
        double gravityG = gravity / unitsPerG;
        if (!IsPlausible(gravityG))
        {
            throw context.Reject(
                $"{authority} says {AccelerationUnits.Name(unitsPerG)}, but gravity would then be {gravityG:G3} g. Give the right --units; gravity measures {gravity:G4} as stored.");
        }

        if (gravityG is < 0.8 or > 1.25)
        {
            context.Warn($"Gravity measures {gravityG:G3} g in the units that {authority} gives. Check them.");
        }

        return unitsPerG;
    }

    private double Recognise(double gravity)
    {
        const double HalfwayTo1024 = 1012;
        double unitsPerG = AccelerationUnits.FromGravity(gravity) ?? throw (gravity < AccelerationUnits.G
            ? context.Reject(
                $"gravity measures only {gravity:G3}, so it has been filtered out or the units are unusual. Export raw acceleration, or give --units.")
            : context.Reject(
                $"gravity measures {gravity:0.#}, which is not g, mg or m/s2, so these look like raw counts. Give the counts per g with --units."));
        if (unitsPerG == AccelerationUnits.MilliG && gravity > HalfwayTo1024)
        {
            context.Warn($"Gravity measures {gravity:0} and was taken as mg. If these are counts, give --units 1024; --units mg confirms the choice.");
        }

        return unitsPerG;
    }

    /// <summary>Files joined from several exports can switch units midway.</summary>
    private void RefuseChange(List<GravityReading> readings, double unitsPerG)
    {
        List<GravityReading> foreign = readings.FindAll(reading =>
            reading is { IsSteady: true, IsConstant: false } && reading.Size / unitsPerG is < 0.2 or > 5
                && AccelerationUnits.FromGravity(reading.Size) is not null);
        if (!facts.HasDeviceScale && foreign.Count >= ReadingsToProveChange)
        {
            throw context.Reject(
                $"its units change: gravity measures about {unitsPerG:G4} in one part and {foreign[0].Size:G4} in another. Store the parts as separate recordings.");
        }
    }
}
