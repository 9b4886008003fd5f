namespace GaitFunctions.Analysis.Decomposition.Plain;

/// <summary>A point that an envelope passes through.</summary>
/// <param name="Time">Its position in samples, which for a mirrored knot may lie outside the signal.</param>
/// <param name="Source">The sample whose values it carries.</param>
internal readonly record struct Knot(int Time, int Source);
