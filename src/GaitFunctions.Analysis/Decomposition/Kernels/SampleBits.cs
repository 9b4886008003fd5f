using System.Numerics;
using System.Runtime.CompilerServices;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>A set of samples as bits: sample t is bit t % 64 of word t / 64.</summary>
internal static unsafe class SampleBits
{
    public static int Words(int samples) => (samples + 63) >> 6;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Count(ulong* words, int samples)
    {
        int count = 0;
        for (int word = 0; word < Words(samples); word++)
        {
            count += BitOperations.PopCount(words[word]);
        }

        return count;
    }
}
