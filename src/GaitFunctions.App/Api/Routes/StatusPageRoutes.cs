using GaitFunctions.App.Api.Http;
using GaitFunctions.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace GaitFunctions.App.Api.Routes;

/// <summary>The status page's own files. They hold no data: the page asks for a key, and gets everything through the API.</summary>
internal sealed class StatusPageRoutes(ApiGate gate, StorageConnection storage)
{
    public const string PagePath = "status";

    [Function(nameof(GetStatusPage))]
    [Operation("The status page.", IsOpen = true, GivesFile = [Answer.HtmlType])]
    public Task<IResult> GetStatusPage([HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = PagePath)] HttpRequest request) =>
        gate.RunAsync(request, _ =>
        {
            // Uploads go straight to Blob storage.
            request.HttpContext.Response.Headers.ContentSecurityPolicy =
                $"default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self' {storage.Blobs.Uri.GetLeftPart(UriPartial.Authority)}; "
                + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";
            return Task.FromResult(Embedded("index.html"));
        });

    [Function(nameof(GetStatusAsset))]
    [Operation("A script, style sheet or icon of the status page.", IsOpen = true, GivesFile = ["text/javascript", "text/css", "image/svg+xml"])]
    public Task<IResult> GetStatusAsset([HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = PagePath + "/{asset}")] HttpRequest request) =>
        gate.RunAsync(request, call => Task.FromResult(call.Route(Parameter.Asset) is var name and not "index.html" ? Embedded(name) : Results.Redirect($"{Operation.RoutePrefix}/{PagePath}")));

    private static IResult Embedded(string name) => Results.Stream(
        typeof(StatusPageRoutes).Assembly.GetManifestResourceStream($"{PagePath}/{name}") ?? throw ApiException.NotFound("The status page has no such file."),
        Path.GetExtension(name) switch { ".js" => "text/javascript", ".css" => "text/css", ".svg" => "image/svg+xml", _ => Answer.HtmlType } + Answer.Utf8);
}
