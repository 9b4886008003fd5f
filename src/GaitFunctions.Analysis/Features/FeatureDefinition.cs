namespace GaitFunctions.Analysis.Features;

/// <summary>What one output column means.</summary>
/// <param name="Name">Valid as it stands in R, SPSS, SQL and Table storage.</param>
/// <param name="Unit">The unit, or <c>1</c> for a pure number.</param>
/// <param name="Meaning">One line for a reader.</param>
/// <param name="Source">The publication that defines it.</param>
public sealed record FeatureDefinition(string Name, string Unit, string Meaning, string Source);
