using GaitFunctions.Cli.Terminal;
using GaitFunctions.Recordings;
using GaitFunctions.Storage;
using GaitFunctions.Storage.Cohorts;
using GaitFunctions.Storage.Naming;
using GaitFunctions.Storage.Uploads;

namespace GaitFunctions.Cli.Commands.Service;

/// <summary>An input after its upload: it has an <c>Id</c>, or the <c>Error</c> that kept it from being uploaded.</summary>
internal sealed record UploadOutcome(InputFile File, RecordingId? Id, string? Error);

/// <summary>Uploads recordings with the command line's options as their metadata, and a participant sheet's values to their cohort.</summary>
internal sealed class Uploader(GaitStore store, string cohort, IReadOnlyDictionary<string, string> options, TextWriter error)
{
    private const int ParallelFiles = 4;
    private const double BytesPerMegabyte = 1e6;

    public async Task<UploadOutcome[]> UploadAsync(IReadOnlyList<PlannedInput> inputs, CancellationToken cancellationToken)
    {
        await store.Cohorts.UpdateAsync(cohort, stored => WithSheetValues(stored, inputs), cancellationToken);

        using var line = new ProgressLine(error);
        var outcomes = new UploadOutcome[inputs.Count];
        long[] sentBytes = new long[inputs.Count];
        await Parallel.ForAsync(
            0,
            inputs.Count,
            new ParallelOptions { MaxDegreeOfParallelism = ParallelFiles, CancellationToken = cancellationToken },
            async (index, token) => outcomes[index] = await TryUploadAsync(inputs[index], new ImmediateProgress(bytes => Report(index, bytes)), token));
        return outcomes;

        void Report(int index, long bytes)
        {
            sentBytes[index] = bytes;
            line.Report($"Uploading file {outcomes.Count(outcome => outcome is not null) + 1} of {inputs.Count}, {sentBytes.Sum() / BytesPerMegabyte:F0} MB so far");
        }
    }

    /// <summary>The sheet's values belong to the cohort, where a corrected sheet can replace them without another upload.</summary>
    private Cohort WithSheetValues(Cohort stored, IReadOnlyList<PlannedInput> inputs)
    {
        var participants = stored.Participants.ToDictionary();
        foreach (PlannedInput input in inputs)
        {
            if (input.Values.Where(value => !options.ContainsKey(value.Key)).ToDictionary() is { Count: > 0 } own)
            {
                participants[input.File.Participant] = own;
            }
        }

        return stored with { Participants = participants };
    }

    private async Task<UploadOutcome> TryUploadAsync(PlannedInput input, IProgress<long> sentBytes, CancellationToken cancellationToken)
    {
        try
        {
            var id = new RecordingId(cohort, input.File.Participant, input.File.Name);
            var metadata = options.ToDictionary();
            if (input.Bouts is { } bouts)
            {
                metadata[Upload.BoutsMetadata] = await store.Cohorts.SaveBoutsAsync(id, bouts, cancellationToken);
            }

            if (Upload.CompanionOf(id) is { } companion && RecordingReader.CompanionName(input.File.Path) is { } companionPath && File.Exists(companionPath))
            {
                await PutAsync(companion, companionPath, metadata, sentBytes, cancellationToken);
            }

            await PutAsync(id, input.File.Path, metadata, sentBytes, cancellationToken);
            return new(input.File, id, Error: null);
        }
        catch (InputRejectedException problem)
        {
            return new(input.File, Id: null, $"{input.File.Name}: {problem.Message}");
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException && !StorageConnection.IsFault(problem))
        {
            return new(input.File, Id: null, $"{input.File.Name}: the file cannot be read. {problem.Message}");
        }
    }

    private async Task PutAsync(RecordingId id, string path, Dictionary<string, string> metadata, IProgress<long> sentBytes, CancellationToken cancellationToken)
    {
        await using FileStream content = File.OpenRead(path);
        if (!content.CanSeek)
        {
            throw new IOException("It is a pipe; save it to a file first.");
        }

        if (await store.Uploads.PutAsync(id, content, metadata, sentBytes, cancellationToken))
        {
            lock (error)
            {
                error.WriteLine($"warning: {id} replaces an earlier upload of that name, and its epochs.");
            }
        }
    }

    private sealed class ImmediateProgress(Action<long> report) : IProgress<long>
    {
        public void Report(long value) => report(value);
    }
}
