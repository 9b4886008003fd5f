using System.Globalization;
using System.Text;
using GaitFunctions.Recordings.Delimited;

namespace GaitFunctions.Recordings.Tests.Delimited;

public class NumberCellTests
{
    [Fact]
    public void AnyNumber_equalsTheFrameworksReading()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 20_000; trial++)
        {
            double number = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 20));
            string text = number.ToString($"{"FEG"[trial % 3]}{random.Next(0, 22)}", CultureInfo.InvariantCulture);

            Assert.True(NumberCell.TryRead(Encoding.UTF8.GetBytes(trial % 2 == 0 ? text : text.Replace('.', ',')), isGrouped: false, out double value), text);
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
            Assert.Equal(text.Length + 2, PlainNumber.Read([.. "7,"u8, .. Encoding.UTF8.GetBytes(text), .. ",12345678"u8], 2, (byte)'.', out double withinLine));
            Assert.Equal(value, withinLine);
        }
    }

    [Theory]
    [InlineData("1,234.5", 1234.5)]
    [InlineData("-1.234,5", -1234.5)]
    [InlineData("1.700.000.000", 1.7e9)]
    [InlineData("+.5", 0.5)]
    [InlineData("NA", double.NaN)]
    [InlineData("", double.NaN)]
    public void TypedNumber_isRead(string text, double expected)
    {
        Assert.True(NumberCell.TryRead(Encoding.UTF8.GetBytes(text), isGrouped: false, out double value));
        Assert.Equal(expected, value);
    }

    [Theory]
    [InlineData("1.2.3")]
    [InlineData("1e")]
    [InlineData("--1")]
    [InlineData("+")]
    [InlineData("1,")]
    [InlineData("1 2")]
    [InlineData("0x10")]
    [InlineData("01.02.2024")]
    public void OtherText_isNoNumber(string text) => Assert.False(NumberCell.TryRead(Encoding.UTF8.GetBytes(text), isGrouped: false, out _));
}
