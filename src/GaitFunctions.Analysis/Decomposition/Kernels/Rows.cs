using System.Runtime.CompilerServices;
using GaitFunctions.Analysis.Decomposition.Lanes;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>An unchecked array of rows, each holding one value per channel.</summary>
internal readonly unsafe struct Rows<TRow>(double* start)
    where TRow : struct, ILanes<TRow>
{
    public readonly double* Start = start;

    public Rows(Arena arena, int count)
        : this(arena.Allocate<double>((long)count * TRow.Count))
    {
    }

    public TRow this[nint row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TRow.Load(Start + (row * TRow.Count));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => value.Store(Start + (row * TRow.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rows<TRow> From(nint row) => new(Start + (row * TRow.Count));

    public void Clear(int rows) => new Span<double>(Start, rows * TRow.Count).Clear();
}
