using GaitFunctions.Reports.Html;

namespace GaitFunctions.Reports.Tests.Html;

public class FormatTests
{
    [Theory]
    [InlineData(null, "n/a")]
    [InlineData(double.NaN, "n/a")]
    [InlineData(0.0, "0")]
    [InlineData(1.1, "1.10")]
    [InlineData(-0.012345, "−0.0123")]
    [InlineData(0.0000012345, "1.23e−6")]
    [InlineData(12345.6, "12346")]
    public void Number_keepsThreeDigitsHoweverSmall(double? value, string expected) => Assert.Equal(expected, Format.Number(value));

    [Fact]
    public void RoundedZero_hasNoSign() => Assert.Equal("0.00", Format.Fixed(-0.001, 2));

    [Fact]
    public void Markup_encodesValuesButNotOtherMarkup() =>
        Assert.Equal("<p title=\"&quot;&#39;\"><b>&lt;i&gt;&amp;{0}</b></p>", Markup.Of($"<p title=\"{"\"'"}\">{Blocks.Bold("<i>&{0}", isBold: true)}</p>").ToString());

    [Fact]
    public void LongTable_saysThatItIsCutShort()
    {
        string html = Table.Of(["a", "b", "c"], mostRows: 2).Text("Letter", letter => letter).OrEmpty("").ToString();

        Assert.Contains("The first 2 of 3 rows", html, StringComparison.Ordinal);
        Assert.DoesNotContain("<td>c</td>", html, StringComparison.Ordinal);
    }
}
