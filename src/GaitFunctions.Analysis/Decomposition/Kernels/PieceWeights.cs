using System.Runtime.CompilerServices;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>What the values and bends at the two ends of a cubic piece each contribute to a sample within it.</summary>
internal readonly record struct PieceWeights(double LeftValue, double RightValue, double LeftBend, double RightBend)
{
    /// <summary>Wide enough for the rhythm of a stride. Slower modes take few sifts.</summary>
    private const int MaxTabledWidth = 128;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PieceWeights At(nint offset, nint width)
    {
        double right = (double)offset / width, left = 1 - right, sag = (double)offset * (offset - width);
        return new(left, right, sag * (1 + left), sag * (1 + right));
    }

    /// <summary>Where the entries of a piece of this width start; far below zero if there are none.</summary>
    public static int TableOffset(int width) => width <= MaxTabledWidth ? width * (width + 1) / 2 : int.MinValue / 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe PieceWeights* Table(Arena arena)
    {
        PieceWeights* table = arena.Allocate<PieceWeights>(TableOffset(MaxTabledWidth) + MaxTabledWidth + 1);
        for (int width = 1; width <= MaxTabledWidth; width++)
        {
            for (int offset = 0; offset <= width; offset++)
            {
                table[TableOffset(width) + offset] = At(offset, width);
            }
        }

        return table;
    }
}
