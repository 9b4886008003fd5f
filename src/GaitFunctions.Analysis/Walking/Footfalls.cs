using System.Numerics.Tensors;
using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Analysis.Walking;

/// <summary>A peak in the size of acceleration that may be a step.</summary>
/// <param name="Sample">Its index at 100 Hz.</param>
/// <param name="Repeats">Whether the movement around it comes again about a stride earlier or later.</param>
internal readonly record struct Footfall(int Sample, bool Repeats);

/// <summary>Finds footfalls from lengths and dot products of the acceleration vector alone, which no mounting can change.</summary>
internal static class Footfalls
{
    /// <summary>The rhythm of steps lies below 5 Hz, so every fourth sample is enough.</summary>
    public const int Decimation = 4;

    /// <summary>Five seconds: what one comparison with the next stride needs.</summary>
    public const int LeastSamples = 500;

    private const double CoarseHz = WalkingEpoch.RateHz / Decimation;

    /// <summary>Well above sensor noise in this band (2 mg), and half of what the softest walking gives.</summary>
    private const double LeastPeakG = 0.015;

    /// <summary>Movement without a rhythm reaches about 0.4 by chance, and steady walking 0.8.</summary>
    private const double LeastSimilarity = 0.5;

    private const int ShortestStep = (int)(0.28 * CoarseHz);
    private const int ShortestStride = (int)(0.6 * CoarseHz);
    private const int LongestStride = (int)(3 * CoarseHz);
    private const int ComparedLength = (int)(3 * CoarseHz);

    private static readonly Butterworth StepBand = Butterworth.BandPass(2, 0.5, 3, CoarseHz);
    private static readonly Butterworth ShapeBand = Butterworth.BandPass(2, 0.4, 5, CoarseHz);

    /// <summary>The footfalls in a stretch at 100 Hz, in order.</summary>
    public static Footfall[] Find(SampleBlock samples)
    {
        if (samples.Length < LeastSamples || (IsStill(samples.X.Span) && IsStill(samples.Y.Span) && IsStill(samples.Z.Span)))
        {
            return [];
        }

        var coarse = new TriaxialSeries(Decimated(samples.X.Span), Decimated(samples.Y.Span), Decimated(samples.Z.Span));
        List<int> peaks = Peaks(StepBand.ZeroPhase(coarse.Lengths()));
        if (peaks.Count == 0)
        {
            return [];
        }

        var shape = new Shape(coarse.Filtered(ShapeBand));
        return [.. peaks.Select(peak => new Footfall(peak * Decimation, shape.RepeatsAround(peak)))];
    }

    private static bool IsStill(ReadOnlySpan<double> axis) => TensorPrimitives.Max(axis) - TensorPrimitives.Min(axis) < LeastPeakG;

    /// <summary>Triangular weights, whose nulls at 25 and 50 Hz keep vibration from folding into the step band.</summary>
    private static double[] Decimated(ReadOnlySpan<double> axis)
    {
        double[] coarse = new double[(axis.Length + Decimation - 1) / Decimation];
        for (int k = 0; k < coarse.Length; k++)
        {
            int i = Math.Clamp(k * Decimation, 3, axis.Length - 4);
            coarse[k] = (axis[i - 3] + axis[i + 3] + (2 * (axis[i - 2] + axis[i + 2])) + (3 * (axis[i - 1] + axis[i + 1])) + (4 * axis[i])) / 16;
        }

        return coarse;
    }

    /// <summary>Of two peaks too close to be two steps, the higher is kept.</summary>
    private static List<int> Peaks(double[] bounce)
    {
        List<int> peaks = [];
        for (int i = 1; i < bounce.Length - 1; i++)
        {
            if (bounce[i] < LeastPeakG || bounce[i] <= bounce[i - 1] || bounce[i] < bounce[i + 1])
            {
                continue;
            }

            if (peaks.Count == 0 || i - peaks[^1] >= ShortestStep)
            {
                peaks.Add(i);
            }
            else if (bounce[i] > bounce[peaks[^1]])
            {
                peaks[^1] = i;
            }
        }

        return peaks;
    }

    /// <summary>Movement without gravity, laid out so that comparing two stretches of it takes one dot product.</summary>
    private sealed class Shape
    {
        private readonly double[] interleaved;
        private readonly double[] energyBefore;
        private readonly int lastStart;

        /// <summary>Tried first, since the next step most likely repeats as the last did.</summary>
        private int lastShift = ShortestStride;

        public Shape(TriaxialSeries movement)
        {
            interleaved = new double[3 * movement.Length];
            energyBefore = new double[movement.Length + 1];
            lastStart = movement.Length - ComparedLength;
            for (int i = 0; i < movement.Length; i++)
            {
                Vector3D sample = movement[i];
                (interleaved[3 * i], interleaved[(3 * i) + 1], interleaved[(3 * i) + 2]) = sample;
                energyBefore[i + 1] = energyBefore[i] + sample.Dot(sample);
            }
        }

        public bool RepeatsAround(int centre)
        {
            int start = Math.Clamp(centre - (ComparedLength / 2), 0, lastStart);
            bool repeats = RepeatsAt(start, lastShift);
            for (int shift = ShortestStride; !repeats && shift <= LongestStride; shift++)
            {
                repeats = RepeatsAt(start, shift);
                lastShift = shift;
            }

            return repeats;
        }

        private bool RepeatsAt(int start, int shift) =>
            (start >= shift && AreSimilar(start, start - shift)) || (start + shift <= lastStart && AreSimilar(start, start + shift));

        /// <summary>Like a correlation, but the two must also be alike in size, so that stillness does not match movement.</summary>
        private bool AreSimilar(int first, int second) =>
            2 * Series.Dot(interleaved.AsSpan(3 * first, 3 * ComparedLength), interleaved.AsSpan(3 * second))
            >= LeastSimilarity * (Energy(first) + Energy(second));

        private double Energy(int start) => energyBefore[start + ComparedLength] - energyBefore[start];
    }
}
