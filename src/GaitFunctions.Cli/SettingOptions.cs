using System.CommandLine;
using GaitFunctions.Pipeline.Settings;
using GaitFunctions.Recordings;

namespace GaitFunctions.Cli;

/// <summary>Offers settings of the catalogue as options of a command.</summary>
internal sealed class SettingOptions
{
    private readonly List<(Setting Setting, Option<string> Option)> options = [];

    public SettingOptions(Command command, IEnumerable<Setting> settings)
    {
        foreach (Setting setting in settings)
        {
            var option = new Option<string>(setting.OptionName) { Description = setting.Help, HelpName = setting.ValueName };
            command.Options.Add(option);
            options.Add((setting, option));
        }
    }

    /// <summary>The settings that were given, checked, by their metadata names.</summary>
    public Dictionary<string, string> Values(ParseResult parsed)
    {
        var values = new Dictionary<string, string>();
        foreach ((Setting setting, Option<string> option) in options)
        {
            if (parsed.GetValue(option) is { } text)
            {
                values[setting.Name] = text;
            }
        }

        try
        {
            RunSettings.Default.With(values);
            return values;
        }
        catch (InputRejectedException problem)
        {
            throw new UsageException(problem.Message);
        }
    }

    public RunSettings Settings(ParseResult parsed) => RunSettings.Default.With(Values(parsed));
}
