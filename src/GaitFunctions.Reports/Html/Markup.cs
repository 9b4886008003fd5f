using System.Globalization;
using System.Net;

namespace GaitFunctions.Reports.Html;

/// <summary>HTML that is safe to write. A string becomes markup only by being encoded, so users' text stays text.</summary>
internal readonly struct Markup
{
    private readonly string? html;

    private Markup(string html) => this.html = html;

    public static Markup None => default;

    public static implicit operator Markup(string? text) => new(WebUtility.HtmlEncode(text ?? ""));

    /// <summary>Takes the literal parts as HTML, and encodes every value that is not markup already.</summary>
    public static Markup Of(FormattableString template) =>
        new(string.Format(CultureInfo.InvariantCulture, template.Format, [.. template.GetArguments().Select(Encoded)]));

    public static Markup Join(params IEnumerable<Markup> parts) => new(string.Concat(parts));

    /// <summary>Only for the product's own style sheet and drawings.</summary>
    public static Markup Trusted(string html) => new(html);

    public override string ToString() => html ?? "";

    private static object Encoded(object? value) => value switch
    {
        Markup or int or long or double => value,
        IEnumerable<Markup> parts => Join(parts),
        _ => (Markup)Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}
