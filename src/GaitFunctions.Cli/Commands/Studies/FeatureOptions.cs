using System.CommandLine;
using GaitFunctions.Studies.Inputs;

namespace GaitFunctions.Cli.Commands.Studies;

/// <summary>The options that say where the participants' features come from.</summary>
internal sealed class FeatureOptions
{
    private readonly Option<string> features = new("--features")
    {
        Description = "The participants.csv of 'analyze --out' or 'export', or a table of your own with a participant column.",
        HelpName = "FILE",
    };

    public FeatureOptions(Command command)
    {
        command.Options.Add(features);
    }

    public async Task<FeatureTable> RequireAsync(ParseResult parsed, Notices notices, CancellationToken cancellationToken) =>
        await LoadAsync(parsed, notices, cancellationToken) ?? throw new UsageException("Give the features with --features FILE.");

    public Task<FeatureTable?> LoadAsync(ParseResult parsed, Notices notices, CancellationToken cancellationToken) =>
        Task.FromResult(parsed.GetValue(features) is { } path ? FeatureTable.Parse(KeyedSheet.Read(path, notices), notices) : null);
}
