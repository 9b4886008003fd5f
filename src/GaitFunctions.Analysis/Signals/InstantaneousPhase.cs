using System.Numerics;
using System.Runtime.CompilerServices;

namespace GaitFunctions.Analysis.Signals;

/// <summary>The unwrapped phase of a narrow-band signal, in radians, from its Hilbert transform.</summary>
internal static class InstantaneousPhase
{
    private const int Halvings = 3;

    /// <summary>1/19, 1/17, ..., 1: enough of the arctangent's series for double precision up to π/16.</summary>
    private static readonly double[] SeriesTerms = [.. Enumerable.Range(0, 10).Select(k => 1.0 / (19 - (2 * k)))];

    /// <summary>Replaces two equally long signals by their phases. They share one transform, as its real and imaginary part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void OfPair(double[] first, double[] second)
    {
        int length = first.Length;
        Complex[] both = GC.AllocateUninitializedArray<Complex>(length);
        for (int i = 0; i < length; i++)
        {
            both[i] = new(first[i], second[i]);
        }

        HilbertTransform(both);
        double[] quadrature = GC.AllocateUninitializedArray<double>(length);
        for (int i = 0; i < length; i++)
        {
            quadrature[i] = both[i].Real;
        }

        ToUnwrappedAngles(first, quadrature);
        for (int i = 0; i < length; i++)
        {
            quadrature[i] = both[i].Imaginary;
        }

        ToUnwrappedAngles(second, quadrature);
    }

    /// <summary><see cref="Math.Atan2"/> for a vector of points, which .NET lacks. NaN at the origin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Atan2(Vector<double> y, Vector<double> x)
    {
        // Adding a point's distance to its x halves its angle.
        var run = Vector.Abs(x);
        for (int i = 0; i < Halvings; i++)
        {
            run += Vector.SquareRoot((run * run) + (y * y));
        }

        Vector<double> tangent = y / run;
        Vector<double> series = Vector<double>.Zero;
        foreach (double term in SeriesTerms)
        {
            series = Vector.MultiplyAddEstimate(-(tangent * tangent), series, Vector.Create(term));
        }

        Vector<double> angle = series * tangent * (1 << Halvings);
        return Vector.ConditionalSelect(Vector.LessThan(x, Vector<double>.Zero), Vector.CopySign(Vector.Create(Math.PI), y) - angle, angle);
    }

    /// <summary>Delays every frequency by a quarter of its cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void HilbertTransform(Complex[] signal)
    {
        Fft.Forward(signal);
        signal[0] = 0;
        for (int k = 1; k < signal.Length; k++)
        {
            int side = Math.Sign(signal.Length - (2 * k));
            signal[k] = new(side * signal[k].Imaginary, -side * signal[k].Real);
        }

        Fft.Inverse(signal);
    }

    /// <summary>Replaces each x by the angle of (x, y), adding whole turns so that no step exceeds half a turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ToUnwrappedAngles(double[] x, double[] y)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= x.Length; i += Vector<double>.Count)
        {
            Atan2(new(y, i), new(x, i)).CopyTo(x, i);
        }

        for (; i < x.Length; i++)
        {
            x[i] = Math.Atan2(y[i], x[i]);
        }

        double previous = 0;
        double turns = 0;
        foreach (ref double angle in x.AsSpan())
        {
            turns += Math.Round((previous - angle) * (1 / Math.Tau));
            previous = angle;
            angle += Math.Tau * turns;
        }
    }
}
