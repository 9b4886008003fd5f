namespace GaitFunctions.Recordings.Delimited;

/// <summary>Thousands of written times in a row differ only in their seconds, so all around those is read once and then compared.</summary>
internal sealed class MinuteCache
{
    private readonly byte[] _text = new byte[PlainNumber.LongestText];
    private int _secondsStart;
    private Range _suffix;
    private byte _decimalMark;
    private double _minuteS = double.NaN;

    public bool TryRead(ReadOnlySpan<byte> cell, out double timeS)
    {
        timeS = double.NaN;
        if (double.IsNaN(_minuteS) || !cell.StartsWith(_text.AsSpan(0, _secondsStart)))
        {
            return false;
        }

        int end = PlainNumber.Read(cell, _secondsStart, _decimalMark, out double seconds);
        timeS = _minuteS + seconds;
        return end > 0 && seconds is >= 0 and < 60 && cell[end..].SequenceEqual(_text.AsSpan(_suffix));
    }

    /// <summary>Takes over a time that was read in full, and returns it rounded as later ones will be, so that equal texts give equal times.</summary>
    public double Remember(ReadOnlySpan<byte> cell, double timeS)
    {
        _minuteS = double.NaN;
        int firstColon = cell.IndexOf((byte)':');
        if (firstColon < 0 || cell.Length > _text.Length || cell[(firstColon + 1)..] is not [_, _, (byte)':', ..])
        {
            return timeS;
        }

        _secondsStart = firstColon + ":mm:".Length;
        _decimalMark = cell[PlainNumber.SkipDigits(cell, _secondsStart)..] is [((byte)',' or (byte)':') and var mark, ..] ? mark : (byte)'.';
        int end = PlainNumber.Read(cell, _secondsStart, _decimalMark, out double seconds);
        if (end < 0)
        {
            return timeS;
        }

        cell.CopyTo(_text);
        (_suffix, _minuteS) = (end..cell.Length, Math.Round(timeS - seconds));
        return _minuteS + seconds;
    }
}
