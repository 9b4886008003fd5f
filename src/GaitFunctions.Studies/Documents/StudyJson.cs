using System.Text.Json;
using GaitFunctions.Pipeline.Output;
using GaitFunctions.Recordings;
using GaitFunctions.Studies.Comparison;
using GaitFunctions.Studies.Evaluation;
using GaitFunctions.Studies.Matching;
using GaitFunctions.Studies.Scoring;

namespace GaitFunctions.Studies.Documents;

/// <summary>Writes study results and models, and reads them back by their <c>kind</c>.</summary>
internal static class StudyJson
{
    private const int MostMegabytes = 256;

    private static readonly JsonSerializerOptions Options = new(ProductJson.Options) { WriteIndented = true, RespectRequiredConstructorParameters = true };

    private static readonly Dictionary<string, Type> TypeByKind = new()
    {
        [MatchResult.KindName] = typeof(MatchResult),
        [CompareResult.KindName] = typeof(CompareResult),
        [FitResult.KindName] = typeof(FitResult),
        [PredictResult.KindName] = typeof(PredictResult),
        [RiskModel.KindName] = typeof(RiskModel),
    };

    public static string ToText(StudyDocument document) => JsonSerializer.Serialize(document, document.GetType(), Options) + "\n";

    public static void WriteFile(string path, StudyDocument document) => WholeFile.WriteText(path, ToText(document));

    /// <inheritdoc cref="Parse"/>
    public static T ReadFile<T>(string path)
        where T : StudyDocument => new FileInfo(path) switch
        {
            { Exists: false } => throw new InputRejectedException($"{path}: there is no such file. Check the path."),
            { Length: > MostMegabytes << 20 } =>
                throw new InputRejectedException($"{path}: over {MostMegabytes} MB is too large for a file of 'gait study'. Check the path."),
            _ => Parse<T>(File.ReadAllText(path), Path.GetFileName(path)),
        };

    /// <summary>Reads a document of one kind or, as <see cref="StudyDocument"/>, of any.</summary>
    /// <exception cref="InputRejectedException">It is of another kind, of a later format, or damaged.</exception>
    public static T Parse<T>(string json, string name)
        where T : StudyDocument
    {
        try
        {
            Header? header = JsonSerializer.Deserialize<Header>(json, Options);
            if (!TypeByKind.TryGetValue(header?.Kind ?? "", out Type? type) || !type.IsAssignableTo(typeof(T)))
            {
                string wanted = string.Join(" or ", TypeByKind.Where(kind => kind.Value.IsAssignableTo(typeof(T))).Select(kind => kind.Key));
                throw new InputRejectedException($"{name}: this is not a document of kind {wanted}. Give the file that 'gait study' wrote for that.");
            }

            if (header?.FormatVersion != StudyDocument.CurrentVersion)
            {
                throw new InputRejectedException(
                    $"{name}: this gait reads format version {StudyDocument.CurrentVersion}, not {header?.FormatVersion}. Update gait.");
            }

            var document = JsonSerializer.Deserialize(json, type, Options) as T;
            return document is null or RiskModel { IsUsable: false } ? throw new JsonException("Its values are out of range.") : document;
        }
        catch (JsonException problem)
        {
            throw new InputRejectedException($"{name}: the JSON is damaged. {problem.Message} Write it again with 'gait study'.", problem);
        }
    }

    private sealed record Header(string? Kind = null, int FormatVersion = 0);
}
