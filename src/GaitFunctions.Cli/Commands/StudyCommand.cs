using System.CommandLine;
using GaitFunctions.Cli.Commands.Studies;

namespace GaitFunctions.Cli.Commands;

internal static class StudyCommand
{
    public static Command Create() => new("study", "From medians to findings: match controls, compare groups, and fit and apply a fall-risk model.")
    {
        MatchCommand.Create(),
        CompareCommand.Create(),
        FitCommand.Create(),
        PredictCommand.Create(),
        SimulateCohortCommand.Create(),
    };
}
