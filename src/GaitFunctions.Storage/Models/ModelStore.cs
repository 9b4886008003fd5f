using Azure;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using GaitFunctions.Pipeline.Epochs;
using GaitFunctions.Pipeline.Settings;
using GaitFunctions.Recordings;
using GaitFunctions.Storage.Cohorts;
using GaitFunctions.Storage.Medians;
using GaitFunctions.Storage.Naming;
using GaitFunctions.Studies.Documents;
using GaitFunctions.Studies.Inputs;
using GaitFunctions.Studies.Scoring;

namespace GaitFunctions.Storage.Models;

/// <summary>Each cohort's risk model, and the scores that follow from it and the medians. Medians of another fingerprint have no score.</summary>
internal sealed class ModelStore(GaitStore store, BlobContainerClient container, TableClient table) : IMediansListener
{
    private const int ParallelParticipants = 8;

    /// <summary>Null if the cohort has none.</summary>
    public async Task<RiskModel?> GetAsync(string cohort, CancellationToken cancellationToken) => (await ReadAsync(cohort, cancellationToken))?.Model;

    /// <summary>Gives a cohort its model, scores everyone, and returns how many have a score row. If it is cut short, repeat it.</summary>
    /// <exception cref="InputRejectedException">There is no such cohort, or the model cannot score its medians.</exception>
    public async Task<int> SetAsync(string cohort, RiskModel model, CancellationToken cancellationToken)
    {
        await CheckAsync(cohort, model, cancellationToken);
        await container.WriteAsync(PathOf(cohort), BinaryData.FromString(StudyJson.ToText(model)), cancellationToken);
        await RefreshAllAsync(cohort, cancellationToken);
        return (await ListScoresAsync(cohort, cancellationToken)).Count;
    }

    /// <summary>Removes the model and its scores. Returns whether there was a model.</summary>
    public async Task<bool> RemoveAsync(string cohort, CancellationToken cancellationToken)
    {
        bool found = await container.DeleteBlobIfExistsAsync(PathOf(cohort), cancellationToken: cancellationToken);
        await RefreshAllAsync(cohort, cancellationToken);
        return found;
    }

    /// <summary>Null without a model, or without medians of the model's fingerprint.</summary>
    public async Task<ParticipantScore?> GetScoreAsync(string cohort, string participant, CancellationToken cancellationToken) =>
        (await ScoresAsync(cohort, participant, cancellationToken)).FirstOrDefault();

    public Task<List<ParticipantScore>> ListScoresAsync(string cohort, CancellationToken cancellationToken) => ScoresAsync(cohort, participant: null, cancellationToken);

    /// <summary>Writers hold no lock. Each looks again after writing and repeats if the model or the medians moved, so the last write is always current.</summary>
    public async Task OnMediansChangedAsync(string cohort, string participant, CancellationToken cancellationToken)
    {
        (string? Model, string? Medians)? written = null;
        while (true)
        {
            StoredModel? model = await ReadAsync(cohort, cancellationToken);
            ParticipantMedians? medians = model is null ? null : await store.Medians.GetAsync(cohort, participant, cancellationToken);
            if (written == (model?.Id, medians?.Head.Basis))
            {
                return;
            }

            if (model is not null && medians is not null && medians.Head.Fingerprint == model.Model.Fingerprint)
            {
                await table.UpsertEntityAsync(ScoreRows.ToEntity(cohort, model.Id, medians.Head, Score(model.Model, medians)), TableUpdateMode.Replace, cancellationToken);
            }
            else
            {
                await table.DeleteEntityAsync(Keys.Escape(cohort), ScoreRows.RowKey(participant), ETag.All, cancellationToken);
            }

            written = (model?.Id, medians?.Head.Basis);
        }
    }

    private static string PathOf(string cohort) => $"models/{Keys.Escape(Ids.Cohort(cohort))}.json";

    private static ParticipantScore Score(RiskModel model, ParticipantMedians medians)
    {
        Dictionary<string, double?> values = medians.Features.Zip(medians.Summary.Features).ToDictionary(feature => feature.First, feature => feature.Second.Median);
        return model.Score(medians.Head.Participant, medians.Head.Epochs, term => values.GetValueOrDefault(term.Feature));
    }

    private async Task CheckAsync(string name, RiskModel model, CancellationToken cancellationToken)
    {
        Cohort cohort = await store.Cohorts.GetAsync(name, cancellationToken)
            ?? throw new InputRejectedException($"There is no cohort '{name}'. Create it, or upload a recording to it, first.");
        AnalysisSettings settings = RunSettings.Default.With(cohort.Settings).Analysis;
        List<MediansHead> heads = await store.Medians.ListAsync(name, cancellationToken);
        string[] fingerprints = [.. heads.Select(head => head.Fingerprint).Append(settings.Fingerprint).Distinct()];
        if (!fingerprints.Contains(model.Fingerprint))
        {
            throw new InputRejectedException(
                $"The model's fingerprint is {model.Fingerprint ?? "unknown"}, but cohort '{name}' is analysed under {string.Join(" and ", fingerprints)}. "
                + "Fit the model on an export made with the cohort's settings, or give the cohort the model's settings.");
        }

        ParticipantMedians? example = heads.Find(head => head.Fingerprint == model.Fingerprint) is { } found
            ? await store.Medians.GetAsync(name, found.Participant, cancellationToken)
            : null;
        HashSet<string> measured = [.. example?.Features ?? FeatureCatalogue.For(settings).Select(feature => feature.Name)];
        if (model.Terms.Where(term => term.Covariate is not null || !measured.Contains(term.Feature)).Select(term => term.Feature).ToArray() is { Length: > 0 } unknown)
        {
            throw new InputRejectedException($"The service stores only gait measures, and the model also needs {Notice.List(unknown)}. Fit one with --covariates none --history none.");
        }
    }

    private async Task<StoredModel?> ReadAsync(string cohort, CancellationToken cancellationToken) =>
        (await container.ReadAsync(PathOf(cohort), cancellationToken))?.Content.ToString() is { } json
            ? new(AnalysisSettings.ShortHash(json), StudyJson.Parse<RiskModel>(json, $"The model of cohort '{cohort}'"))
            : null;

    /// <summary>Rows of an earlier model are passed over, in case its replacement is under way or was cut short.</summary>
    private async Task<List<ParticipantScore>> ScoresAsync(string cohort, string? participant, CancellationToken cancellationToken) =>
        await ReadAsync(cohort, cancellationToken) is { } model
            ? await Rows(cohort, participant, cancellationToken).Where(row => ScoreRows.ModelIdOf(row) == model.Id).Select(ScoreRows.FromEntity).ToListAsync(cancellationToken)
            : [];

    private AsyncPageable<TableEntity> Rows(string cohort, string? participant, CancellationToken cancellationToken) =>
        table.QueryAsync<TableEntity>(Keys.Filter(cohort, participant), cancellationToken: cancellationToken);

    private async Task RefreshAllAsync(string cohort, CancellationToken cancellationToken)
    {
        List<string> scored = await Rows(cohort, participant: null, cancellationToken).Select(ScoreRows.ParticipantOf).ToListAsync(cancellationToken);
        await Parallel.ForEachAsync(
            (await store.Medians.ListAsync(cohort, cancellationToken)).Select(head => head.Participant).Union(scored),
            new ParallelOptions { MaxDegreeOfParallelism = ParallelParticipants, CancellationToken = cancellationToken },
            async (participant, token) => await OnMediansChangedAsync(cohort, participant, token));
    }

    private sealed record StoredModel(string Id, RiskModel Model);
}
