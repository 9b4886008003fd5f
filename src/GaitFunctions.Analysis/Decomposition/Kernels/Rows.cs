using System.Runtime.CompilerServices;
using GaitFunctions.Analysis.Decomposition.Lanes;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>An unchecked array of rows, each holding one value per channel.</summary>
internal readonly unsafe struct Rows<TRow>(Arena arena, int count)
    where TRow : struct, ILanes<TRow>
{
    public readonly double* Start = arena.Allocate<double>((long)count * TRow.Count);

    public TRow this[nint row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TRow.Load(Start + (row * TRow.Count));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => value.Store(Start + (row * TRow.Count));
    }

    public void Clear(int rows) => new Span<double>(Start, rows * TRow.Count).Clear();
}
