using System.CommandLine;
using GaitFunctions.Cli.Commands.Service;
using GaitFunctions.Cli.LocalHost;
using GaitFunctions.Pipeline.Output;
using GaitFunctions.Pipeline.Results;
using GaitFunctions.Recordings.Sheets;
using GaitFunctions.Storage;

namespace GaitFunctions.Cli.Commands;

internal static class ExportCommand
{
    private const string ParticipantsTable = "participants";

    public static Command Create()
    {
        var command = new Command("export", "Write a cohort's stored results as CSV.");
        var table = new Argument<string>("TABLE") { Description = "One row per participant (medians), per epoch or per recording.", DefaultValueFactory = _ => ParticipantsTable };
        table.AcceptOnlyFromAmong(ParticipantsTable, "epochs", "recordings");
        Option<string> cohort = StorageOptions.CreateCohortOption();
        var participants = new Option<string[]>("--participant") { Description = "Only this participant. May be repeated.", HelpName = "ID" };
        var fingerprint = new Option<string>("--fingerprint") { Description = "The analysis to export, where a cohort holds several. Default: the newest that all recordings have.", HelpName = "HASH" };
        var quartiles = new Option<bool>("--quartiles") { Description = "Add each feature's quartiles and number of epochs to the participants' table." };
        var outFile = new Option<string>("--out") { Description = "Write to this file instead of standard output.", HelpName = "FILE" };
        command.Arguments.Add(table);
        Array.ForEach<Option>([cohort, participants, fingerprint, quartiles, outFile], command.Options.Add);
        var storage = new StorageOptions(command);

        command.SetAction(async (parsed, cancellationToken) =>
        {
            var query = new ResultQuery(parsed.GetRequiredValue(cohort))
            {
                Participants = parsed.GetValue(participants) is { Length: > 0 } chosen ? [.. chosen.Select(id => id.Normalize()).Distinct()] : null,
                Fingerprint = parsed.GetValue(fingerprint),
                WithEpochs = parsed.GetValue(table) != ParticipantsTable,
            };
            AnalysisResults results = await storage.RunAsync(parsed, StorageUse.Existing, (session, token) => StoredResults.LoadAsync(session, query, token), cancellationToken);
            ResultTable rows = parsed.GetValue(table) switch
            {
                ParticipantsTable => ResultTables.Participants(results, parsed.GetValue(quartiles)),
                "epochs" => ResultTables.Epochs(results),
                _ => ResultTables.Recordings(results),
            };
            if (parsed.GetValue(outFile) is { Length: > 0 } path)
            {
                CsvWriter.WriteFile(path, rows.Header, rows.Rows);
            }
            else
            {
                CsvWriter.Write(parsed.InvocationConfiguration.Output, rows.Header, rows.Rows);
            }

            return ExitCode.Done;
        });
        return command;
    }
}
