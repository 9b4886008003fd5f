using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Analysis.Entropy;

/// <summary>
/// The counts behind sample entropy. Each sample gets a row of bits that says which later samples lie within the
/// tolerance. Two templates match where the rows of all their values agree, so 64 pairs cost a few ANDs, and no
/// two samples are compared twice. Comparing ranks, not values, fits 32 comparisons in a vector and stays exact.
/// </summary>
internal static class TemplateMatches
{
    private const int WordBits = 64;

    /// <summary>Pairs that match over m + 1 values (A) and over m values (B).</summary>
    public static (long A, long B) Count(ReadOnlySpan<double> series, int templateLength, int delay, double tolerance) =>
        series.Length <= ushort.MaxValue
            ? Count(new RankedSeries<ushort>(series, tolerance), templateLength, delay)
            : Count(new RankedSeries<uint>(series, tolerance), templateLength, delay);

    /// <summary>The definition, pair by pair, against which <see cref="Count(ReadOnlySpan{double}, int, int, double)"/> is tested and timed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (long A, long B) CountPlainly(ReadOnlySpan<double> series, int templateLength, int delay, double tolerance)
    {
        int templateCount = series.Length - (templateLength * delay);
        long a = 0, b = 0;
        for (int i = 0; i < templateCount; i++)
        {
            for (int j = i + 1; j < templateCount; j++)
            {
                int matched = 0;
                while (matched <= templateLength && Math.Abs(series[i + (matched * delay)] - series[j + (matched * delay)]) <= tolerance)
                {
                    matched++;
                }

                b += matched >= templateLength ? 1 : 0;
                a += matched > templateLength ? 1 : 0;
            }
        }

        return (a, b);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (long A, long B) Count<TRank>(RankedSeries<TRank> series, int templateLength, int delay)
        where TRank : struct, IBinaryInteger<TRank>
    {
        int templateCount = series.Length - (templateLength * delay);
        ulong[][] rows = new ulong[templateLength + 1][];
        for (int k = 0; k < rows.Length; k++)
        {
            rows[k] = NewRow(templateCount);
        }

        ulong[] matches = NewRow(templateCount);
        long a = 0, b = 0;

        // Templates one delay apart share all rows but one, so they are visited in that order.
        for (int first = 0; first < Math.Min(delay, templateCount); first++)
        {
            for (int k = 0; k < templateLength; k++)
            {
                series.MarkLaterMatches(first + (k * delay), rows[k].AsSpan(0, WordsFor(templateCount - 1 - first)));
            }

            for (int start = first; start < templateCount - 1; start += delay)
            {
                int laterTemplates = templateCount - 1 - start;
                Span<ulong> lastRow = rows[templateLength].AsSpan(0, WordsFor(laterTemplates));
                series.MarkLaterMatches(start + (templateLength * delay), lastRow);
                Intersect(rows.AsSpan(0, templateLength), laterTemplates, matches);
                for (int word = 0; word < lastRow.Length; word++)
                {
                    b += BitOperations.PopCount(matches[word]);
                    a += BitOperations.PopCount(matches[word] & lastRow[word]);
                }

                MoveFirstToEnd(rows);
            }
        }

        return (a, b);
    }

    private static int WordsFor(int bitCount) => (bitCount + WordBits - 1) / WordBits;

    /// <summary>A row with room to read a whole vector at its last word.</summary>
    private static ulong[] NewRow(int bitCount) => new ulong[WordsFor(bitCount) + Vector512<ulong>.Count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Intersect(ReadOnlySpan<ulong[]> rows, int bitCount, ulong[] common)
    {
        int wordCount = WordsFor(bitCount);
        for (int word = 0; word < wordCount; word += Vector512<ulong>.Count)
        {
            Vector512<ulong> bits = Vector512<ulong>.AllBitsSet;
            foreach (ulong[] row in rows)
            {
                bits &= Vector512.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(row), (nuint)word);
            }

            bits.CopyTo(common, word);
        }

        common[wordCount - 1] &= ulong.MaxValue >> ((wordCount * WordBits) - bitCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MoveFirstToEnd(Span<ulong[]> rows)
    {
        for (int k = 1; k < rows.Length; k++)
        {
            (rows[k - 1], rows[k]) = (rows[k], rows[k - 1]);
        }
    }

    /// <summary>The samples by rank, each with the run of ranks that lie within the tolerance of it.</summary>
    private sealed class RankedSeries<TRank>
        where TRank : struct, IBinaryInteger<TRank>
    {
        private readonly TRank[] ranks;
        private readonly (TRank Lowest, TRank Spread)[] matchingRanks;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public RankedSeries(ReadOnlySpan<double> series, double tolerance)
        {
            (double[] sorted, int[] samples) = Series.Sorted(series);
            ranks = new TRank[series.Length + WordBits];
            matchingRanks = new (TRank, TRank)[series.Length];
            for (int rank = 0, lowest = 0, highest = 0; rank < sorted.Length; rank++)
            {
                while (sorted[rank] - sorted[lowest] > tolerance)
                {
                    lowest++;
                }

                while (highest + 1 < sorted.Length && sorted[highest + 1] - sorted[rank] <= tolerance)
                {
                    highest++;
                }

                ranks[samples[rank]] = TRank.CreateTruncating(rank);
                matchingRanks[samples[rank]] = (TRank.CreateTruncating(lowest), TRank.CreateTruncating(highest - lowest));
            }
        }

        public int Length => matchingRanks.Length;

        /// <summary>Sets bit d − 1 where the sample d places later matches. Bits past the end of the series mean nothing.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void MarkLaterMatches(int sample, Span<ulong> row)
        {
            ref TRank later = ref MemoryMarshal.GetReference(ranks.AsSpan(sample + 1, row.Length * WordBits));
            var lowest = Vector512.Create(matchingRanks[sample].Lowest);
            var spread = Vector512.Create(matchingRanks[sample].Spread);
            for (int word = 0; word < row.Length; word++)
            {
                ulong bits = 0;
                for (int bit = 0; bit < WordBits; bit += Vector512<TRank>.Count)
                {
                    // A rank below the lowest wraps round to a large number, so one comparison tests both ends.
                    Vector512<TRank> above = Vector512.LoadUnsafe(ref later, (nuint)((word * WordBits) + bit)) - lowest;
                    bits |= Vector512.LessThanOrEqual(above, spread).ExtractMostSignificantBits() << bit;
                }

                row[word] = bits;
            }
        }
    }
}
