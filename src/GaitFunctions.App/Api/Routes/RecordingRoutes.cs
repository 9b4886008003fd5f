using GaitFunctions.App.Api.Http;
using GaitFunctions.Recordings;
using GaitFunctions.Storage;
using GaitFunctions.Storage.Access;
using GaitFunctions.Storage.Cohorts;
using GaitFunctions.Storage.Naming;
using GaitFunctions.Storage.Status;
using GaitFunctions.Storage.Uploads;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace GaitFunctions.App.Api.Routes;

/// <summary>Asks for an upload URL. The settings hold for this file alone, over those of its cohort.</summary>
internal sealed record UploadRequest(string Participant, string File, Dictionary<string, string>? Settings = null);

/// <summary>Where to PUT the file, and with which headers. <c>Replaces</c> warns that a file of that name is stored already.</summary>
internal sealed record UploadView(string Url, IReadOnlyDictionary<string, string> Headers, DateTimeOffset ExpiresAt, bool Replaces);

/// <summary>Uploading, following and deleting recordings.</summary>
internal sealed class RecordingRoutes(ApiGate gate, GaitStore store)
{
    [Function(nameof(CreateUpload))]
    [Operation("A short-lived URL that can write one recording, and do nothing else.", Role = KeyRole.Vendor, Takes = typeof(UploadRequest), Gives = typeof(UploadView))]
    public Task<IResult> CreateUpload([HttpTrigger(AuthorizationLevel.Anonymous, "post", Route = Paths.Cohort + "/uploads")] HttpRequest request) =>
        gate.RunAsync(request, async call =>
        {
            Cohort cohort = await call.LoadCohortAsync();
            UploadRequest wanted = await call.ReadJsonAsync<UploadRequest>();
            RecordingId id = Addressable(new(cohort.Name, wanted.Participant, wanted.File));
            if (cohort.IsLab && wanted.Settings is { Count: > 0 })
            {
                throw new InputRejectedException("The trials of a lab study have no settings of their own. Set them for the cohort.");
            }

            UploadLink link = await store.UploadLinks.CreateAsync(id, CohortStore.Validated(wanted.Settings ?? []), call.Token);
            return Answer.Json(new UploadView(link.Url.AbsoluteUri, link.Headers, link.ExpiresAt, Replaces: await store.Uploads.FindAsync(id, call.Token) is not null));
        });

    [Function(nameof(ListRecordings))]
    [Operation(
        "The recordings that the service has taken up, by participant and file.",
        Role = KeyRole.Reader,
        Query = [Parameter.Participant, Parameter.Limit, Parameter.Next],
        Gives = typeof(Page<RecordingView>))]
    public Task<IResult> ListRecordings([HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = Paths.Cohort + "/recordings")] HttpRequest request) =>
        gate.RunAsync(request, async call =>
        {
            await call.LoadDailyLifeCohortAsync();
            Page<RecordingRow> page = await store.Status.PageAsync(call.Cohort, call.OnlyParticipant, call.Limit, call.Next, call.Token);
            return Answer.Json(new Page<RecordingView>([.. page.Items.Select(RecordingView.Of)], page.Next));
        });

    [Function(nameof(GetRecording))]
    [Operation("The status and progress of the file that is now stored under this name.", Role = KeyRole.Reader, Gives = typeof(RecordingView))]
    public Task<IResult> GetRecording([HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = Paths.Recording)] HttpRequest request) =>
        gate.RunAsync(request, async call =>
        {
            await call.LoadDailyLifeCohortAsync();
            Upload upload = await store.Uploads.FindAsync(call.Recording, call.Token) ?? throw NoSuch(call.Recording);

            // Until the service notices an overwrite, the row still tells of the earlier file.
            RecordingRow? row = await store.Status.GetAsync(upload.Id, call.Token);
            return Answer.Json(row?.Plan.UploadVersion == upload.Version ? RecordingView.Of(row) : RecordingView.Queued(upload));
        });

    [Function(nameof(DeleteRecording))]
    [Operation("Deletes a recording with all that was derived from it, and recomputes the medians.", Role = KeyRole.Vendor)]
    public Task<IResult> DeleteRecording([HttpTrigger(AuthorizationLevel.Anonymous, "delete", Route = Paths.Recording)] HttpRequest request) =>
        gate.RunAsync(request, async call => await store.Cleaner.DeleteRecordingAsync(call.Recording, call.Token) ? Results.NoContent() : throw NoSuch(call.Recording));

    private static ApiException NoSuch(RecordingId id) => ApiException.NotFound($"Participant '{id.Participant}' has no recording '{id.File}'. Check the names.");

    /// <summary>Refuses a name that routes could not tell from another, or that would split one person in two.</summary>
    private static RecordingId Addressable(RecordingId id) =>
        id.ToString().Contains(ApiCall.EscapedSlash, StringComparison.OrdinalIgnoreCase)
            ? throw new InputRejectedException($"The name '{id}' cannot be used because {ApiCall.EscapedSlash} stands for a slash in a route. Rename it.")
        : !id.Participant.IsNormalized()
            ? throw new InputRejectedException($"The participant name '{id.Participant}' has its accents as separate characters. Send it in Unicode's composed form, NFC.")
        : id;
}
