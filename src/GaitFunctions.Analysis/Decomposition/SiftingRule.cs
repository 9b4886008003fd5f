namespace GaitFunctions.Analysis.Decomposition;

/// <summary>The thresholds of Rehman and Mandic's MEMD. σ is the size of the mean envelope over the mean amplitude.</summary>
internal static class SiftingRule
{
    /// <summary>σ may pass this on no more than <see cref="ToleratedShare"/> of the samples.</summary>
    public const double UsualLimit = 0.075;

    /// <summary>σ may pass this nowhere.</summary>
    public const double HardLimit = 0.75;

    public const double ToleratedShare = 0.075;

    public const int MaxSifts = 1000;

    /// <summary>A projection with fewer extrema has no envelopes.</summary>
    public const int MinExtrema = 3;

    /// <summary>A projection that stays below this value, sign included, counts as having no extrema.</summary>
    public const double SilenceLevel = 1e-5;

    public static bool IsTooMany(int samplesOverUsualLimit, int samples) => (double)samplesOverUsualLimit / samples > ToleratedShare;

    /// <summary>Whether sifting stops, given σ at every sample. If the amplitude has a zero, σ is the mean's size undivided.</summary>
    public static bool IsMet(ReadOnlySpan<double> sigma)
    {
        int excess = 0;
        foreach (double value in sigma)
        {
            if (value > HardLimit)
            {
                return false;
            }

            excess += value > UsualLimit ? 1 : 0;
        }

        return !IsTooMany(excess, sigma.Length);
    }
}
