using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace GaitFunctions.Cli.Commands.Measure;

/// <summary>A numeric option that states its range in the help and enforces it.</summary>
internal sealed class RangedOption<T> : Option<T?>
    where T : struct, INumber<T>
{
    public RangedOption(string name, T least, T most, string description, T? usual = null)
        : base(name)
    {
        HelpName = typeof(T) == typeof(int) ? "N" : "X";
        Description = $"{description} From {least} to {most}.";
        if (usual is not null)
        {
            DefaultValueFactory = _ => usual;
        }

        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T value) && value >= least && value <= most)
            {
                return value;
            }

            result.AddError($"{name} takes a {(typeof(T) == typeof(int) ? "whole " : "")}number from {least} to {most}, not '{text}'.");
            return null;
        };
    }

    /// <summary>The value of an option that has a default.</summary>
    public T Of(ParseResult parsed) => parsed.GetValue(this) ?? throw new InvalidOperationException($"{Name} has no default.");
}
