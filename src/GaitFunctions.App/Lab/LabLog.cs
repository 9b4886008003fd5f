using Microsoft.Extensions.Logging;

namespace GaitFunctions.App.Lab;

/// <summary>The log messages of lab studies. Their ids are fixed, so that alerts can be written against them.</summary>
internal static partial class LabLog
{
    [LoggerMessage(4001, LogLevel.Information, "{Cohort}: the study is queued as run {RunId}")]
    public static partial void StudyQueued(this ILogger logger, string cohort, string runId);

    [LoggerMessage(4002, LogLevel.Information, "{Cohort}: the study is finished, with {Trials} trials of which {Rejected} were rejected")]
    public static partial void StudyFinished(this ILogger logger, string cohort, int trials, int rejected);

    [LoggerMessage(4003, LogLevel.Error, "{Cohort}: run {RunId} of the study failed: {Reason}")]
    public static partial void StudyFailed(this ILogger logger, string cohort, string runId, string reason);

    [LoggerMessage(4004, LogLevel.Warning, "{Cohort}: the sweep could not take the study up, and will try again")]
    public static partial void StudyNotSwept(this ILogger logger, Exception exception, string cohort);
}
