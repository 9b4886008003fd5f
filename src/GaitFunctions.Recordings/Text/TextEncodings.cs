using System.Text;
using System.Text.Unicode;

namespace GaitFunctions.Recordings.Text;

/// <summary>Tells how a text file is encoded.</summary>
internal static class TextEncodings
{
    /// <summary>Windows' superset of Latin-1, which is what "ANSI" files from Western Europe and the Americas hold.</summary>
    public static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;

    /// <summary>Judges from the file's first bytes. Text that is not Unicode is taken as <see cref="Western"/>.</summary>
    public static (Encoding Encoding, int ByteOrderMarkLength) Detect(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        _ when LooksLikeUtf16(head, highByte: 1) => (Encoding.Unicode, 0),
        _ when LooksLikeUtf16(head, highByte: 0) => (Encoding.BigEndianUnicode, 0),
        _ => (IsUtf8(head) ? Encoding.UTF8 : Western, 0),
    };

    /// <summary>Tables are mostly ASCII, so in UTF-16 nearly every second byte is zero.</summary>
    private static bool LooksLikeUtf16(ReadOnlySpan<byte> head, int highByte)
    {
        int characters = Math.Min(head.Length, 1024) / 2;
        int ascii = 0;
        for (int i = 0; i < characters; i++)
        {
            ascii += head[(2 * i) + highByte] == 0 && head[(2 * i) + 1 - highByte] != 0 ? 1 : 0;
        }

        return characters >= 2 && ascii >= 0.8 * characters;
    }

    /// <summary>The head may end in the middle of a character, which is no fault.</summary>
    private static bool IsUtf8(ReadOnlySpan<byte> head) =>
        Utf8.IsValid(head[..(head.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)]);
}
