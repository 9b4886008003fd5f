using System.Runtime.CompilerServices;

namespace GaitFunctions.Analysis.Decomposition;

internal static class TurningPoints
{
    /// <summary>
    /// Lists the extrema in order, so that maxima and minima alternate. The ends never count, and a flat run counts
    /// once, at its middle or just before it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Find(ReadOnlySpan<double> series, List<int> extrema)
    {
        extrema.Clear();
        for (int start = 0, end = 0; start < series.Length; start = ++end)
        {
            while (end + 1 < series.Length && series[end + 1] == series[start])
            {
                end++;
            }

            if (start > 0 && end + 1 < series.Length && (series[start] > series[start - 1]) == (series[end] > series[end + 1]))
            {
                extrema.Add((start + end) / 2);
            }
        }
    }
}
