using System.Globalization;
using GaitFunctions.Analysis.Walking;
using GaitFunctions.Pipeline.Simulation;

namespace GaitFunctions.Benchmarks.Kernels;

internal static class BenchmarkEpoch
{
    /// <summary>The first reference epoch of real walking if GAIT_TEST_DATA is set, and a simulated one otherwise.</summary>
    public static WalkingEpoch Load()
    {
        if (Environment.GetEnvironmentVariable("GAIT_TEST_DATA") is not { Length: > 0 } root)
        {
            return SimulatedRecording.Epoch(seed: 1);
        }

        string[][] rows = [.. File.ReadLines(Path.Combine(root, "reference", "inputs", "gait_a.csv")).Skip(1).Select(line => line.Split(','))];
        double[] Column(int index) => Array.ConvertAll(rows, row => double.Parse(row[index], CultureInfo.InvariantCulture));
        return new(0, Column(0), Column(1), Column(2));
    }
}
