using System.CommandLine;

namespace GaitFunctions.Cli.Commands.Studies;

internal static class CountOption
{
    /// <summary>A whole number with a default and a range.</summary>
    public static Option<int> Create(string name, string description, int byDefault, int least, int most)
    {
        var option = new Option<int>(name) { Description = description, HelpName = "N", DefaultValueFactory = _ => byDefault };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out int value) && (value < least || value > most))
            {
                result.AddError($"{name} must be from {least} to {most}.");
            }
        });
        return option;
    }

    public static Option<int> Seed() => Create("--seed", "The same seed gives the same result.", 1, int.MinValue, int.MaxValue);
}
