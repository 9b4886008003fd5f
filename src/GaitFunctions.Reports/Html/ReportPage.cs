using GaitFunctions.Pipeline.Output;
using GaitFunctions.Studies.Inputs;

namespace GaitFunctions.Reports.Html;

/// <summary>The frame of every report: what it is of, warnings first, then the sections, and the methods last.</summary>
internal sealed class ReportPage(string kind, string subject, string fingerprint)
{
    private const int MostWarnings = 50;

    private static readonly Markup Style = ReadStyle();

    private readonly List<(string Title, Markup Body)> sections = [];

    public required IEnumerable<string> Warnings { get; init; }

    public required string Methods { get; init; }

    /// <summary>One line for each message, which names all whom it concerns.</summary>
    public static IEnumerable<string> Grouped(IEnumerable<(string About, string Message)> warnings) =>
        warnings.GroupBy(warning => warning.Message, warning => warning.About).Select(same => $"{Notice.List([.. same.Distinct()])}: {same.Key}");

    public void Add(string title, params IEnumerable<Markup> blocks) => sections.Add((title, Markup.Join(blocks)));

    public string ToHtml()
    {
        (string Title, Markup Body)[] all = [("Warnings", WarningList()), .. sections, ("Methods", Markup.Of($"<p class=\"methods\">{Methods}</p>"))];
        return Markup.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{subject} · {kind}</title>
            <style>{Style}</style>
            </head>
            <body>
            <header>
            <p class="kind">{kind}</p>
            <h1>{subject}</h1>
            <p class="note">GaitFunctions {ProductJson.Version} · fingerprint <code>{fingerprint}</code></p>
            <nav>{all.Select((section, index) => Markup.Of($"<a href=\"#s{index}\">{section.Title}</a>"))}</nav>
            </header>
            <main>
            {all.Select((section, index) => Markup.Of($"<section id=\"s{index}\"><h2>{section.Title}</h2>\n{section.Body}</section>\n"))}</main>
            <footer>Research software, not a medical device. {Format.Undefined} marks a value that is undefined or was not measured.</footer>
            </body>
            </html>

            """).ToString();
    }

    private static Markup ReadStyle()
    {
        using var reader = new StreamReader(
            typeof(ReportPage).Assembly.GetManifestResourceStream("report.css") ?? throw new InvalidOperationException("The style sheet is not embedded."));
        return Markup.Trusted(reader.ReadToEnd());
    }

    private Markup WarningList()
    {
        string[] all = [.. Warnings.Distinct()];
        string[] shown = all.Length > MostWarnings ? [.. all[..MostWarnings], $"And {Format.Whole(all.Length - MostWarnings)} more, which the CSV and JSON output list."] : all;
        return all.Length == 0 ? Blocks.Note("None.") : Markup.Of($"<ul class=\"warnings\">{shown.Select(warning => Markup.Of($"<li>{warning}</li>\n"))}</ul>");
    }
}
