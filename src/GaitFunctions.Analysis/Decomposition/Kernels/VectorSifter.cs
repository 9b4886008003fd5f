using System.Runtime.CompilerServices;
using GaitFunctions.Analysis.Decomposition.Lanes;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>Sifts with vectors. It allocates only when a signal is longer than any before.</summary>
/// <typeparam name="TLanes">The widest register, which holds several directions.</typeparam>
/// <typeparam name="TRow">Holds several channels of one sample.</typeparam>
internal sealed class VectorSifter<TLanes, TRow>(double[][] directions) : ISifter
    where TLanes : struct, IComparableLanes<TLanes>
    where TRow : struct, ILanes<TRow>
{
    /// <summary>Embeddings of one epoch length differ by twice their lag, and should share one allocation.</summary>
    private const int SpareSamples = 128;

    private (EnvelopeAverager<TLanes, TRow> Envelopes, StopRuleJudge Judge)? workspace;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? Sift(double[][] signal, int maxSifts)
    {
        int length = signal[0].Length;
        if (length < SiftingRule.MinExtrema + 2)
        {
            return null;
        }

        if (workspace is null || workspace.Value.Envelopes.Capacity < length)
        {
            workspace = (new(directions, length + SpareSamples), new(length + SpareSamples));
        }

        (EnvelopeAverager<TLanes, TRow> envelopes, StopRuleJudge judge) = workspace.Value;
        envelopes.Load(signal);
        judge.StartMode(length);
        for (int sifts = 0; ; sifts++)
        {
            bool oscillates = envelopes.FindExtrema();
            if (!oscillates || sifts == maxSifts || IsMode(envelopes, judge))
            {
                envelopes.CopyTo(signal);
                return oscillates || sifts > 0 ? sifts : null;
            }

            envelopes.SubtractMean();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsMode(EnvelopeAverager<TLanes, TRow> envelopes, StopRuleJudge judge)
    {
        for (ReadOnlySpan<int> probes = judge.FirstProbes(); ; probes = judge.MoreProbes())
        {
            envelopes.Average(probes);
            if (judge.IsMode(envelopes.MeanSizes, envelopes.Amplitudes) is bool verdict)
            {
                return verdict;
            }
        }
    }
}
