namespace GaitFunctions.Analysis.Decomposition;

/// <summary>One intrinsic mode function (IMF): an oscillation on one time scale, shared by all channels.</summary>
/// <param name="Channels">Indexed by channel, then sample, in the input's unit.</param>
/// <param name="Sifts">How often the mean envelope was subtracted. At 1000, sifting was cut off before it converged.</param>
public sealed record Imf(double[][] Channels, int Sifts);

/// <summary>A decomposition. The IMFs and the remainder add up to the input.</summary>
/// <param name="Imfs">The fastest oscillation first.</param>
/// <param name="Remainder">Indexed by channel, then sample: the residue, plus any IMFs that were not asked for.</param>
public sealed record MemdResult(IReadOnlyList<Imf> Imfs, double[][] Remainder);
