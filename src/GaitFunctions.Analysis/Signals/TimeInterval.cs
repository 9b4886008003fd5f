namespace GaitFunctions.Analysis.Signals;

/// <summary>A stretch of a recording, in seconds from its first sample.</summary>
/// <param name="StartS">The start, included.</param>
/// <param name="EndS">The end, excluded.</param>
public readonly record struct TimeInterval(double StartS, double EndS);
