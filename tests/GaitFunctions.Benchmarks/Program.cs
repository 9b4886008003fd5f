using BenchmarkDotNet.Running;
using GaitFunctions.Benchmarks.EndToEnd;

namespace GaitFunctions.Benchmarks;

internal static class Program
{
    private static async Task<int> Main(string[] args) => args is ["pipeline", .. string[] parts]
        ? await PipelineBenchmark.RunAsync(parts)
        : BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args).Any(summary => summary.HasCriticalValidationErrors) ? 1 : 0;
}
