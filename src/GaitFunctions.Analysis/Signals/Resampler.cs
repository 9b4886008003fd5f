using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GaitFunctions.Analysis.Signals;

/// <summary>
/// Turns blocks at any rate into blocks at one rate. Output samples lie at even times from the start of each segment,
/// so a fractional or drifting rate builds up no error. Samples that already lie at those times pass untouched.
/// </summary>
/// <param name="targetHz">The output rate.</param>
/// <param name="onBlock">Receives each output block, whose memory is reused once the call returns.</param>
internal sealed class Resampler(double targetHz, Action<SampleBlock> onBlock)
{
    private const int ChunkLength = 4096;

    /// <summary>How far, in samples, a clock's rounding may move a sample that still counts as on time.</summary>
    private const double OnTimeTolerance = 0.02;

    private readonly TriaxialSeries output = new(ChunkLength);
    private SincKernel? kernel;
    private TriaxialSeries window = new(0);
    private double[] timesS = [];
    private double inputHz;
    private double segmentStartS;
    private long made;
    private int held;

    /// <summary>The held sample at or before the next output time.</summary>
    private int cursor;

    private double NextS => segmentStartS + (made / targetHz);

    public void Add(SampleBlock block)
    {
        if (block.Length == 0)
        {
            return;
        }

        if (block.StartsSegment || kernel is null)
        {
            Flush();
            kernel = BeginSegment(block);
        }

        inputHz = block.RateHz;
        for (int first = 0; first < block.Length; first += ChunkLength)
        {
            Hold(block, first, Math.Min(ChunkLength, block.Length - first));
            Emit(kernel);
        }
    }

    /// <summary>Ends the current segment and hands over its last samples.</summary>
    public void Flush()
    {
        if (kernel is null || held == 0)
        {
            return;
        }

        for (int extra = 0; extra < kernel.Reach; extra++, held++)
        {
            window[held] = window[held - 1];
            timesS[held] = timesS[held - 1] + (1 / inputHz);
        }

        Emit(kernel);
        held = 0;
    }

    /// <summary>A segment is taken to hold its first value before it starts, and its last after it ends.</summary>
    private SincKernel BeginSegment(SampleBlock block)
    {
        SincKernel chosen = kernel is not null && kernel.Suits(block.RateHz) ? kernel : new(block.RateHz, targetHz);
        int capacity = ChunkLength + (4 * chosen.Reach);
        if (window.Length < capacity)
        {
            (window, timesS) = (new(capacity), new double[capacity]);
        }

        for (held = 0; held < chosen.Reach; held++)
        {
            window[held] = new(block.X.Span[0], block.Y.Span[0], block.Z.Span[0]);
        }

        (segmentStartS, made, cursor) = (block.StartS, 0, held);
        return chosen;
    }

    private void Hold(SampleBlock block, int first, int count)
    {
        window.Write(held, block, first, count);
        double periodS = 1 / block.RateHz;
        for (int i = 0; i < count; i++)
        {
            timesS[held + i] = block.StartS + ((first + i) * periodS);
        }

        held += count;
    }

    private void Emit(SincKernel sinc)
    {
        int ready = held - sinc.Reach - cursor;
        if (ready > 0 && IsOnTime(cursor, made) && IsOnTime(cursor + ready - 1, made + ready - 1))
        {
            Send(window, cursor, ready);
            cursor += ready;
        }
        else
        {
            while (Interpolate(sinc) is > 0 and int count)
            {
                Send(output, 0, count);
            }
        }

        Forget(Math.Max(0, cursor - sinc.Reach));
    }

    private bool IsOnTime(int index, long outputIndex) =>
        Math.Abs(((timesS[index] - segmentStartS) * targetHz) - outputIndex) < OnTimeTolerance && Math.Abs((inputHz / targetHz) - 1) < 1e-4;

    /// <summary>Fills the output buffer as far as the held samples allow, and returns the count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Interpolate(SincKernel sinc)
    {
        int limit = held - sinc.Reach;
        int count = 0;
        for (; count < ChunkLength; count++)
        {
            double timeS = segmentStartS + ((made + count) / targetHz);
            while (cursor < limit && timesS[cursor + 1] <= timeS + 1e-9)
            {
                cursor++;
            }

            if (cursor >= limit)
            {
                break;
            }

            ReadOnlySpan<double> weights = sinc.Weights((timeS - timesS[cursor]) / (timesS[cursor + 1] - timesS[cursor]));
            output[count] = WeightedSum(cursor - sinc.Reach + 1, weights);
        }

        return count;
    }

    /// <summary>All three axes in one pass over the weights, whose count is a whole number of vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector3D WeightedSum(int first, ReadOnlySpan<double> weights)
    {
        ReadOnlySpan<Vector<double>> factors = AsVectors(weights);
        ReadOnlySpan<Vector<double>> x = AsVectors(window.X.AsSpan(first, weights.Length));
        ReadOnlySpan<Vector<double>> y = AsVectors(window.Y.AsSpan(first, weights.Length));
        ReadOnlySpan<Vector<double>> z = AsVectors(window.Z.AsSpan(first, weights.Length));
        Vector<double> sumX = default, sumY = default, sumZ = default;
        for (int i = 0; i < factors.Length; i++)
        {
            sumX += factors[i] * x[i];
            sumY += factors[i] * y[i];
            sumZ += factors[i] * z[i];
        }

        return new(Vector.Sum(sumX), Vector.Sum(sumY), Vector.Sum(sumZ));

        static ReadOnlySpan<Vector<double>> AsVectors(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
    }

    private void Send(TriaxialSeries samples, int first, int count)
    {
        onBlock(samples.AsBlock(first, count, NextS, targetHz, startsSegment: made == 0));
        made += count;
    }

    private void Forget(int count)
    {
        foreach (double[] values in (ReadOnlySpan<double[]>)[window.X, window.Y, window.Z, timesS])
        {
            values.AsSpan(count, held - count).CopyTo(values);
        }

        held -= count;
        cursor -= count;
    }
}
