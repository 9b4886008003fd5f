using System.Runtime.CompilerServices;
using GaitFunctions.Analysis.Decomposition.Lanes;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>Evaluates a fitted spline at single samples. A local copy lives in registers.</summary>
internal readonly unsafe struct SplineReader<TRow>(int* pieceOfSample, int* times, KnotPlan* plans, Rows<TRow> bends)
    where TRow : struct, ILanes<TRow>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TRow ValueAt(nint sample, double* signal, PieceWeights* table)
    {
        nint piece = pieceOfSample[sample];
        KnotPlan* plan = plans + piece;
        PieceWeights* weights = Weights(piece, plan->WeightOffset + sample, sample, table);
        Rows<TRow> bend = bends.From(piece);
        TRow sum = TRow.Load(signal + plan->ValueOffset) * weights->LeftValue;
        sum = TRow.MultiplyAdd(TRow.Load(signal + plan[1].ValueOffset), weights->RightValue, sum);
        sum = TRow.MultiplyAdd(bend[0], weights->LeftBend, sum);
        return TRow.MultiplyAdd(bend[1], weights->RightBend, sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TRow BendAt(nint sample)
    {
        nint piece = pieceOfSample[sample];
        return TRow.MultiplyAdd(bends[piece + 1] - bends[piece], (sample - times[piece]) * plans[piece].InverseWidth, bends[piece]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PieceWeights* Weights(nint piece, nint place, nint sample, PieceWeights* table)
    {
        if (place < 0)
        {
            // No piece has width 0, so the table's first entry is spare.
            *table = PieceWeights.At(sample - times[piece], times[piece + 1] - times[piece]);
            place = 0;
        }

        return table + place;
    }
}
