namespace GaitFunctions.Analysis.GaitQuality;

/// <summary>What a measure is taken of. The first three are also positions in a list of axes.</summary>
internal enum BodyAxis
{
    V,
    Ml,
    Ap,

    /// <summary>The three axes together, in a way that no rotation of the sensor changes.</summary>
    All,
}
