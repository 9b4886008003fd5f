using GaitFunctions.Analysis.Walking;
using GaitFunctions.Pipeline.Settings;

namespace GaitFunctions.Pipeline.Epochs;

/// <summary>Computes the chosen measures of epochs. It reuses its buffers, so give each thread its own.</summary>
internal sealed class EpochAnalyzer(RunSettings settings)
{
    /// <summary>What the user should know about results computed under these settings.</summary>
    public static IReadOnlyList<string> WarningsFor(RunSettings settings) => throw new NotImplementedException();

    /// <summary>An epoch that cannot be analysed comes back with its reason, so that it does not sink its recording.</summary>
    public EpochResult Analyze(WalkingEpoch epoch) => throw new NotImplementedException(settings.ToString());
}
