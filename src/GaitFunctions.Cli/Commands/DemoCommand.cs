using System.CommandLine;
using GaitFunctions.Cli.Commands.Service;
using GaitFunctions.Cli.LocalHost;
using GaitFunctions.Cli.Terminal;
using GaitFunctions.Pipeline.Results;
using GaitFunctions.Pipeline.Simulation;

namespace GaitFunctions.Cli.Commands;

internal static class DemoCommand
{
    private const string Cohort = "demo";
    private const string LegLengthM = "0.9";
    private const int Participants = 3;
    private const int Days = 2;
    private const int EpochsPerDay = 3;

    public static Command Create()
    {
        var command = new Command("demo", $"Run simulated recordings through the whole service, into the cohort '{Cohort}'.");
        var storage = new StorageOptions(command);
        Option<bool> json = JsonOutput.CreateOption();
        command.Options.Add(json);

        command.SetAction(async (parsed, cancellationToken) =>
        {
            TextWriter error = parsed.InvocationConfiguration.Error;
            AnalysisResults results = await storage.RunAsync(parsed, StorageUse.Create, RunAsync, cancellationToken);
            int exitCode = ResultsView.Show(results, parsed.GetValue(json), parsed.InvocationConfiguration.Output, error);
            await error.WriteLineAsync(
                $"\nThese recordings are simulated; they are not people. 'gait export --cohort {Cohort}' prints all {results.Features.Count} features, and 'gait process PATH' takes your own files.");
            return exitCode;
        });
        return command;
    }

    private static async Task<AnalysisResults> RunAsync(StorageSession session, CancellationToken cancellationToken)
    {
        await session.Error.WriteLineAsync($"Sending {Participants * Days} simulated recordings through Blob storage, the orchestration and Table storage ...");
        DirectoryInfo folder = Directory.CreateTempSubdirectory("gait-demo-");
        try
        {
            PlannedInput[] inputs = [.. from person in Enumerable.Range(1, Participants) from day in Enumerable.Range(1, Days) select Simulate(folder, person, day)];
            return await new ProcessRun(session, Cohort, new Dictionary<string, string>()).RunAsync(inputs, cancellationToken);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static PlannedInput Simulate(DirectoryInfo folder, int person, int day)
    {
        var walker = Walker.FromSeed(person);
        string participant = $"simulated-{person}";
        string name = $"day{day}.csv";
        string path = Path.Combine(folder.FullName, $"{participant}-{name}");
        new SimulatedRecording(new() { Seed = (person * Days) + day, Epochs = EpochsPerDay, Walker = walker }).Save(path);
        return new(new(path, name, participant), new Dictionary<string, string> { ["leg_length"] = LegLengthM }, Bouts: null);
    }
}
