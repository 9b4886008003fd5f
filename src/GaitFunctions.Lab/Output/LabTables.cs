using GaitFunctions.Lab.Results;
using GaitFunctions.Pipeline.Output;

namespace GaitFunctions.Lab.Output;

/// <summary>A flat table, whose name is that of its CSV file.</summary>
/// <param name="Name">Such as <c>complexity_index</c>.</param>
/// <param name="Columns">Their names.</param>
/// <param name="Rows">Cells are text, int, double or null.</param>
/// <param name="IsCurve">Whether its rows are the many points of plots.</param>
internal sealed record LabTable(string Name, IReadOnlyList<string> Columns, IEnumerable<object?[]> Rows, bool IsCurve = false);

/// <summary>Results as the tables that go to CSV files and to Table storage.</summary>
internal static class LabTables
{
    private static readonly string[] TrialColumns = ["participant", "trial", "label"];

    private static readonly string[] PairedColumns =
        ["n", "single_mean", "single_sd", "dual_mean", "dual_sd", "dti_percent", "shapiro_p", "test", "statistic", "p", "p_adjusted"];

    public static IReadOnlyList<LabTable> Of(LabResults results) =>
    [
        .. results.Kind == LabResults.DualTaskKind ? DualTask(results) : LegDynamics(results),
        PerTrial("trials", results, ["status", "rate_hz", "duration_s", "strides", "strides_from", "problems"], trial =>
            [[ProductJson.NameOf(trial.Status), trial.RateHz, trial.DurationS, trial.Strides, trial.StridesFrom, trial.Problems.Count]]),
        Problems(results),
    ];

    private static LabTable[] DualTask(LabResults results)
    {
        int scaleCount = results.Signals.Select(signal => signal.Scales.Count).FirstOrDefault();
        return
        [
            Paired("sampen_delay1", results, signal => signal.SampenDelay1),
            Paired("sampen_delayed", results, signal => signal.SampenDelayed),
            Paired("complexity_index", results, signal => signal.ComplexityIndex),
            new("multiscale", ["signal", "scale", .. PairedColumns], results.Signals.SelectMany(signal =>
                signal.Scales.Select((scale, index) => (object?[])[signal.Parameters.Signal, index + 1, .. Cells(scale)]))),
            new("parameters", ["signal", "pooled_sd", "tolerance", "delay"], results.Signals.Select(signal => signal.Parameters).Select(signal =>
                (object?[])[signal.Signal, signal.PooledSd, signal.Tolerance, signal.Delay])),
            PerTrial(
                "entropies",
                results,
                ["signal", "sd", "ami_delay", "sampen_delay1", "sampen_delayed", "complexity_index", .. Enumerable.Range(1, scaleCount).Select(scale => $"sampen_scale{scale}")],
                trial => trial.Entropies.Select(one =>
                    (object?[])[one.Signal, one.Sd, one.AmiDelay, one.SampenDelay1, one.SampenDelayed, one.ComplexityIndex, .. one.Scales.Cast<object?>()])),
        ];
    }

    private static LabTable[] LegDynamics(LabResults results) =>
    [
        new("anova", ["measure", "signal", "f", "df_between", "df_within", "eta_squared", "p", "p_adjusted"], results.Groups.Select(one =>
            (object?[])[one.Measure, one.Signal, one.F, one.DfBetween, one.DfWithin, one.EtaSquared, one.P, one.AdjustedP])),
        new("groups", ["measure", "signal", "group", "n", "mean", "sd"], results.Groups.SelectMany(one =>
            one.Groups.Select(group => (object?[])[one.Measure, one.Signal, group.Group, group.Values.N, group.Values.Mean, group.Values.Sd]))),
        PerTrial("segments", results, ["signal", "rms_mps2", "sampen"], trial => trial.Segments.Select(one => (object?[])[one.Signal, one.RmsMps2, one.Sampen])),
        PerTrial("joints", results, ["joint", "delay_samples", "dimension", "lyapunov_per_s", "lyapunov_per_stride", "fit_start_s", "fit_end_s"], trial => trial.Joints.Select(one =>
            (object?[])[one.Joint, one.DelaySamples, one.Dimension, one.LyapunovPerS, one.LyapunovPerStride, one.Divergence?.FitStartS, one.Divergence?.FitEndS])),
        PerTrial("phases", results, ["side", "sensor", "strides", "stride_time_s", "step_time_s", "stance_percent", "swing_percent", "double_support_percent"], trial => trial.Legs.Select(one =>
            (object?[])[one.Side, one.Sensor, one.Strides.Count, one.StrideTimeS, one.StepTimeS, one.StancePercent, one.SwingPercent, one.DoubleSupportPercent])),
        .. Curves(results).Select(table => table with { IsCurve = true }),
    ];

    private static LabTable[] Curves(LabResults results) =>
    [
        PerTrial("events", results, ["side", "heel_strike_s", "toe_off_s", "next_heel_strike_s"], trial =>
            trial.Legs.SelectMany(leg => leg.Strides.Select(stride => (object?[])[leg.Side, stride.HeelStrikeS, stride.ToeOffS, stride.NextHeelStrikeS]))),
        PerTrial("divergence", results, ["joint", "time_s", "mean_log_distance"], trial => trial.Joints.SelectMany(joint =>
            joint.Divergence?.MeanLogDistance.Select((distance, point) => (object?[])[joint.Joint, point * joint.Divergence.StepS, distance]) ?? [])),
        PerTrial("phase_plane", results, ["joint", "time_s", "angle", "velocity", "unit"], trial => trial.Joints.SelectMany(joint => joint.PhasePlane.Angle.Select((angle, point) =>
            (object?[])[joint.Joint, joint.PhasePlane.StartS + (point * joint.PhasePlane.StepS), angle, joint.PhasePlane.Velocity[point], joint.PhasePlane.InDegrees ? "deg" : "unknown"]))),
    ];

    private static LabTable Problems(LabResults results)
    {
        static object?[] Cells(Problem problem) => [ProductJson.NameOf(problem.Kind), problem.Message];
        LabTable ofTrials = PerTrial("problems", results, ["kind", "message"], trial => trial.Problems.Select(Cells));
        return ofTrials with { Rows = results.Problems.Select(problem => (object?[])[null, null, null, .. Cells(problem)]).Concat(ofTrials.Rows) };
    }

    private static LabTable Paired(string name, LabResults results, Func<SignalComparison, PairedComparison> measure) =>
        new(name, ["signal", .. PairedColumns], results.Signals.Select(signal => (object?[])[signal.Parameters.Signal, .. Cells(measure(signal))]));

    private static object?[] Cells(PairedComparison one) =>
    [
        one.SingleTask.N, one.SingleTask.Mean, one.SingleTask.Sd, one.DualTask.Mean, one.DualTask.Sd, one.InterferencePercent,
        one.ShapiroP, one.Test is { } test ? ProductJson.NameOf(test) : null, one.Statistic, one.P, one.AdjustedP,
    ];

    private static LabTable PerTrial(string name, LabResults results, string[] columns, Func<TrialResult, IEnumerable<object?[]>> rowsOf) =>
        new(name, [.. TrialColumns, .. columns], results.Trials.SelectMany(trial => rowsOf(trial).Select(row => (object?[])[trial.Participant, trial.Trial, trial.Label, .. row])));
}
