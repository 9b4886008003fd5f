namespace GaitFunctions.Analysis.Decomposition;

/// <summary>Sifts one intrinsic mode function out of a signal.</summary>
internal interface ISifter
{
    /// <summary>Subtracts the mean envelope from the signal, in place, until <see cref="SiftingRule"/> is met.</summary>
    /// <param name="signal">Indexed by channel, then sample.</param>
    /// <param name="maxSifts">The most subtractions allowed.</param>
    /// <returns>The number of subtractions, or null if no projection of the signal oscillates.</returns>
    int? Sift(double[][] signal, int maxSifts);
}
