using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using csFastFloat;

namespace GaitFunctions.Recordings.Delimited;

/// <summary>
/// Reads numbers with either decimal mark. Each cell is judged by itself, so a file need not show its mark in its
/// first rows. Results are correctly rounded.
/// </summary>
internal static class NumberCell
{
    private const int LongestCell = 64;
    private const int DigitsInUInt64 = 19;
    private const ulong LargestExactInteger = 1UL << 53;

    private static readonly string[] MissingWords = ["", "nan", "-nan", "na", "n/a", "#n/a", "<na>", "null", "none", "inf", "-inf", "infinity", "-infinity", "-", ".", "?", "\\n"];

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19];

    /// <summary>Reads a number such as <c>-1.25e3</c> from within a line. Returns the index after it, or -1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ReadPlain(ReadOnlySpan<byte> text, int start, byte decimalMark, out double value)
    {
        // Signs alternate at random in acceleration, so they are handled without a branch.
        int negative = (uint)start < (uint)text.Length ? Unsafe.BitCast<bool, byte>(text[start] == '-') : 0;
        ulong mantissa = 0;
        int at = ReadDigits(text, start + negative, ref mantissa);
        int digits = at - start - negative;
        int decimals = 0;
        if ((uint)at < (uint)text.Length && text[at] == decimalMark)
        {
            int end = ReadDigits(text, at + 1, ref mantissa);
            (decimals, at) = (end - at - 1, end);
        }

        digits += decimals;
        if (digits is 0 or > DigitsInUInt64 || mantissa > LargestExactInteger || ((uint)at < (uint)text.Length && text[at] is (byte)'e' or (byte)'E'))
        {
            value = double.NaN;
            return digits == 0 ? -1 : ReadRare(text, start, at, decimalMark, out value);
        }

        // Both operands are exact, so the one rounding of the division is the correct one.
        value = (long)mantissa / PowersOfTen[decimals] * (1 - (2 * negative));
        return at;
    }

    /// <summary>Reads a whole cell as people type it. A blank, or a word such as NA, gives NaN.</summary>
    /// <param name="cell">The trimmed cell.</param>
    /// <param name="isGrouped">Whether <c>1,020</c> and <c>1.020</c> mean a thousand and twenty in this column.</param>
    /// <param name="value">The number.</param>
    public static bool TryRead(ReadOnlySpan<byte> cell, bool isGrouped, out double value)
    {
        if (!isGrouped && ReadPlain(cell, 0, cell.Contains((byte)',') ? (byte)',' : (byte)'.', out value) == cell.Length && cell[^1] != ',')
        {
            return true;
        }

        value = double.NaN;
        return cell.Length <= LongestCell && (IsMissing(cell) || TryReadTyped(cell, isGrouped, out value));
    }

    /// <summary>Whether the cell could be an integer with one thousands separator.</summary>
    public static bool LooksGrouped(ReadOnlySpan<byte> cell)
    {
        ReadOnlySpan<byte> digits = cell.TrimStart("+-"u8);
        return digits is [not (byte)'0', .., (byte)'.' or (byte)',', _, _, _] and { Length: <= 7 };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadDigits(ReadOnlySpan<byte> text, int at, ref ulong mantissa)
    {
        for (uint digit; (uint)at < (uint)text.Length && (digit = (uint)(text[at] - '0')) <= 9; at++)
        {
            mantissa = (mantissa * 10) + digit;
        }

        return at;
    }

    /// <summary>Numbers with an exponent, or with more digits than a double holds.</summary>
    private static int ReadRare(ReadOnlySpan<byte> text, int start, int end, byte decimalMark, out double value)
    {
        value = double.NaN;
        if (text[end..] is [(byte)'e' or (byte)'E', .. var exponent])
        {
            ulong ignored = 0;
            int firstDigit = end + (exponent is [(byte)'+' or (byte)'-', ..] ? 2 : 1);
            end = ReadDigits(text, firstDigit, ref ignored);
            if (end == firstDigit)
            {
                return -1;
            }
        }

        byte unusedGroupMark = (byte)'_';
        return end - start <= LongestCell && FastDoubleParser.TryParseDouble(text[start..end], out value, NumberStyles.Float, decimalMark, unusedGroupMark) ? end : -1;
    }

    private static bool IsMissing(ReadOnlySpan<byte> cell)
    {
        foreach (string word in MissingWords)
        {
            if (Ascii.EqualsIgnoreCase(cell, word))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Allows a plus, a typographic minus, and thousands separators of every kind.</summary>
    private static bool TryReadTyped(ReadOnlySpan<byte> cell, bool isGrouped, out double value)
    {
        bool isNegative = cell.StartsWith("−"u8) || cell[0] == '-';
        cell = cell[(cell.StartsWith("−"u8) ? "−"u8.Length : cell[0] is (byte)'+' or (byte)'-' ? 1 : 0)..];
        int mark = cell.LastIndexOfAny(".,"u8);
        bool hasDecimals = mark >= 0 && cell.Count(cell[mark]) == 1 && !(isGrouped && LooksGrouped(cell));
        Span<byte> plain = stackalloc byte[LongestCell];
        int length = CopyWithoutGroupMarks(hasDecimals ? cell[..mark] : cell, plain);
        if (length >= 0 && hasDecimals)
        {
            cell[mark..].CopyTo(plain[length..]);
            length += cell.Length - mark;
        }

        value = double.NaN;
        bool isNumber = length > 0 && plain[0] != '-' && plain[length - 1] != ',' && ReadPlain(plain[..length], 0, hasDecimals ? cell[mark] : (byte)'.', out value) == length;
        value = isNegative ? -value : value;
        return isNumber;
    }

    /// <summary>Returns the length copied, or -1 if a separator is not followed by exactly three digits.</summary>
    private static int CopyWithoutGroupMarks(ReadOnlySpan<byte> whole, Span<byte> plain)
    {
        int length = 0;
        while (!whole.IsEmpty)
        {
            int markLength = whole switch
            {
                [(byte)'.' or (byte)',' or (byte)'\'' or (byte)' ' or 0xA0, ..] => 1,
                [0xC2, 0xA0, ..] => 2,
                [0xE2, 0x80, 0xAF or 0x99, ..] => 3,
                _ => 0,
            };
            whole = whole[markLength..];
            ulong ignored = 0;
            if (markLength > 0 && (length == 0 || ReadDigits(whole, 0, ref ignored) != 3))
            {
                return -1;
            }

            plain[length++] = whole[0];
            whole = whole[1..];
        }

        return length;
    }
}
