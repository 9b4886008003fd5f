using BenchmarkDotNet.Attributes;
using GaitFunctions.Analysis.Entropy;
using GaitFunctions.Pipeline.Simulation;

namespace GaitFunctions.Benchmarks.GaitQuality;

/// <summary>Sample entropy of one simulated axis: N = 3000, m = 4, r = 0.2 SD.</summary>
[InProcess]
[WarmupCount(3)]
[IterationCount(10)]
public class SampleEntropyBenchmarks
{
    private readonly SampleEntropyOptions options = new() { TemplateLength = 4 };
    private readonly double[] series = SimulatedRecording.Epoch(seed: 1).V;

    [Benchmark(Baseline = true)]
    public long PairByPair() => TemplateMatches.CountPlainly(series, options.TemplateLength, options.Delay, options.ToleranceFor(series)).A;

    [Benchmark]
    public long BitRows() => SampleEntropy.Compute(series, options).A;

    [Benchmark]
    public double? BitRowsAtTwentyScales() => MultiscaleEntropy.Compute(series, options).ComplexityIndex;
}
