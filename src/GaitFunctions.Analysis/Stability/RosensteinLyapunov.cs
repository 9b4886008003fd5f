using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Analysis.Stability;

/// <summary>
/// The largest Lyapunov exponent by Rosenstein, Collins and De Luca 1993: every state is paired with its nearest
/// neighbour, and a line is fitted to the mean log distance of the pairs as time goes on.
/// </summary>
public static class RosensteinLyapunov
{
    /// <summary>Gives the exponent and the divergence curve behind it. Time grows with the square of N.</summary>
    /// <param name="series">Evenly spaced values.</param>
    /// <param name="rateHz">Their sampling rate: above 0.</param>
    /// <param name="embedding">The dimension and delay.</param>
    /// <param name="options">Which neighbours count, and which part of the curve is fitted.</param>
    /// <exception cref="AnalysisException">The series is too short, constant, or holds a value that is not finite.</exception>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    public static RosensteinResult Compute(ReadOnlySpan<double> series, double rateHz, Embedding embedding, RosensteinOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rateHz);
        options.Validate();
        StateSpace space = embedding.Apply(series, options.LeastStates, "Rosenstein's exponent");
        double?[] curve = Divergence(space, options, options.FollowSamplesFor(space.Count));
        return new(Slope(curve, options) * rateHz, curve);
    }

    /// <summary>Nats per sample, without the part of the curve that is not fitted.</summary>
    internal static double? PerSample(StateSpace space, RosensteinOptions options) =>
        space.Count < options.LeastStates ? null : Slope(Divergence(space, options, options.FitEnd), options);

    private static double? Slope(double?[] curve, RosensteinOptions options)
    {
        double slope = Series.Slope([.. curve[options.FitStart..options.FitEnd].Select(point => point ?? double.NaN)]);
        return double.IsFinite(slope) ? slope : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double?[] Divergence(StateSpace space, RosensteinOptions options, int length)
    {
        int startCount = space.Count - options.FollowSamplesFor(space.Count) + 1;
        int usedCount = options.Variant == RosensteinVariant.VuToolbox ? startCount - 1 : startCount;
        Neighbour[] neighbours = NearestNeighbours.Find(space, startCount, options.LeastSeparation);
        double?[] curve = new double?[length];
        for (int offset = 0; offset < length; offset += StateSpace.BlockLength)
        {
            Vector512<double> means = MeanLogDistances(space, neighbours.AsSpan(0, usedCount), offset);
            for (int lane = 0; lane < Math.Min(StateSpace.BlockLength, length - offset); lane++)
            {
                curve[offset + lane] = double.IsFinite(means[lane]) ? means[lane] : null;
            }
        }

        return curve;
    }

    /// <summary>For a block of offsets. A pair that coincides, as quantised data may, has no logarithm and is left out there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector512<double> MeanLogDistances(StateSpace space, ReadOnlySpan<Neighbour> neighbours, int offset)
    {
        Vector512<double> sums = Vector512<double>.Zero;
        Vector512<double> counts = Vector512<double>.Zero;
        for (int state = 0; state < neighbours.Length; state++)
        {
            int neighbour = neighbours[state].State;
            if (neighbour >= 0 && neighbour < neighbours.Length)
            {
                Vector512<double> squared = space.SquaredDistancesBetween(state + offset, neighbour + offset);
                Vector512<double> apart = Vector512.GreaterThan(squared, Vector512<double>.Zero);
                sums += Vector512.Log(Vector512.ConditionalSelect(apart, squared, Vector512<double>.One));
                counts += apart & Vector512<double>.One;
            }
        }

        return sums / (2 * counts);
    }
}

/// <summary>The exponent and the curve from which it was fitted.</summary>
/// <param name="PerSecond">Nats per second, or null if a fitted point of the curve is undefined.</param>
/// <param name="Divergence">The mean natural log of the pairs' distances after 0, 1, 2, ... samples; null where every pair coincides.</param>
public sealed record RosensteinResult(double? PerSecond, IReadOnlyList<double?> Divergence);
