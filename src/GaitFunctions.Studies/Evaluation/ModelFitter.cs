using GaitFunctions.Recordings;
using GaitFunctions.Studies.Documents;
using GaitFunctions.Studies.Inputs;
using GaitFunctions.Studies.Learning;
using GaitFunctions.Studies.Scoring;

namespace GaitFunctions.Studies.Evaluation;

/// <summary>Evaluates each feature set on repeated holdouts, and then fits its model to everyone.</summary>
internal sealed class ModelFitter
{
    /// <summary>One to hold out, and both groups in every fold's training rows.</summary>
    private const int SmallestGroup = 5;
    private const int SmallGroup = 20;

    /// <summary>ReliefF and the SVM hold a number for every two participants.</summary>
    private const int MostParticipantsForSvm = 2000;

    private readonly Study study;
    private readonly Sample sample;
    private readonly FitOptions options;
    private readonly HoldoutRunner runner;

    private ModelFitter(Study study, Sample sample, FitOptions options, HoldoutRunner runner) =>
        (this.study, this.sample, this.options, this.runner) = (study, sample, options, runner);

    /// <summary>The result is the same for any number of threads. Progress, in splits done and in all, may come from any of them.</summary>
    public static FitResult Fit(
        Study study,
        Contrast contrast,
        FitOptions options,
        int threads,
        Action<int, int>? progress = null,
        CancellationToken cancellationToken = default)
    {
        Sample sample = study.Select(contrast);
        CheckSize(sample, options, study.Notices);
        FeatureSet[] sets = FeatureSet.Of(study, sample, options);

        (int done, int total) = (0, sets.Length * HoldoutRunner.SplitsPerFeatureSet(options));
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellationToken };
        var fitter = new ModelFitter(
            study,
            sample,
            options,
            new(sample.Design, options, parallel, () => progress?.Invoke(Interlocked.Increment(ref done), total)));
        FeatureSetResult[] results = [.. sets.Select(fitter.Evaluate)];

        double? lowest = results.Min(result => result.Aicc);
        FeatureSetResult Ranked(FeatureSetResult result) =>
            result.Aicc - lowest is { } delta ? result with { DeltaAicc = delta, RelativeLikelihood = Aicc.RelativeLikelihood(delta) } : result;
        return new(GroupSizes.Of(study, sample), options, [.. results.Select(Ranked)], [.. Comparisons(results)])
        {
            Fingerprint = study.Features.Fingerprint,
            Warnings = [.. study.Notices],
        };
    }

    private static void CheckSize(Sample sample, FitOptions options, Notices notices)
    {
        sample.RequireAtLeast(SmallestGroup, "a model");
        if (options.Svm && sample.Members.Count > MostParticipantsForSvm)
        {
            throw new InputRejectedException(
                $"The SVM takes at most {MostParticipantsForSvm} participants, and there are {sample.Members.Count}. Leave out --svm.");
        }

        if (sample.SmallerGroup < SmallGroup)
        {
            notices.Add($"With {sample.Sizes}, a split holds out very few people: read the spread between splits, not the mean alone");
        }

        sample.WarnOfUnequalEpochs(notices);
    }

    private static IEnumerable<ModelComparison> Comparisons(FeatureSetResult[] results)
    {
        FeatureSetResult[] ascending = [.. results.Where(result => result.Aicc is not null).OrderBy(result => result.Aicc)];
        return ascending.SelectMany((better, index) => ascending.Skip(index + 1).Select(worse =>
        {
            double delta = (worse.Aicc - better.Aicc).GetValueOrDefault();
            return new ModelComparison(better.Name, worse.Name, delta, Aicc.RelativeLikelihood(delta));
        }));
    }

    private static RankedFeature[] Rank(FeatureSet set, Pls model, PlsChoice choice, SplitOutcome[] splits)
    {
        Dictionary<int, int> timesKept = splits.SelectMany(split => split.Choice.Features).CountBy(feature => feature).ToDictionary();
        return
        [
            .. choice.Features.Zip(model.TargetProjectionLoadings(choice.Components), (feature, loading) => (feature, loading, set.Predictors[feature].Name))
                .OrderByDescending(item => Math.Abs(item.loading)).ThenBy(item => item.feature)
                .Select((item, index) => new RankedFeature(
                    index + 1, item.Name, PgmeCell.Of(item.Name), item.loading, model.StrongestComponent(item.feature),
                    timesKept.GetValueOrDefault(item.feature) / (double)splits.Length)),
        ];
    }

    private FeatureSetResult Evaluate(FeatureSet set)
    {
        SplitOutcome[] splits = runner.Run(set);
        int components = splits.Select(split => split.Choice.Components).Order().ElementAt(splits.Length / 2);
        using var everyone = new TrainingSet(set.Columns, sample.Design, sample.Design.Whole, runner.Random(Chance.FinalModel));
        (Pls model, PlsChoice choice) = everyone.FitPls(options.Elimination);
        return new(Performance.Of([.. splits.Select(split => split.Pls)], runner.Random(Chance.Bootstrap)))
        {
            Name = set.Name,
            Features = set.Predictors.Count,
            Components = components,

            // The training error would reward whichever set has the most features to choose from.
            Aicc = Aicc.Of(splits.Average(split => split.Pls.MeanSquaredError), sample.Members.Count, components),
            RankedFeatures = Rank(set, model, choice, splits),
            Permutation = runner.Permute(set, splits),
            Svm = options.Svm ? Performance.Of([.. splits.Select(split => split.Svm).OfType<HeldOutScores>()], runner.Random(Chance.Bootstrap)) : null,
            Model = ToSave(set, model, choice),
        };
    }

    private RiskModel ToSave(FeatureSet set, Pls model, PlsChoice choice)
    {
        IEnumerable<ModelTerm> terms = choice.Features.Zip(model.Coefficients(choice.Components), (feature, coefficient) =>
            new ModelTerm(set.Predictors[feature].Name, model.Data.Means[feature], model.Data.Sds[feature], coefficient, set.Predictors[feature].Covariate));
        return new(set.Name, GroupSizes.Of(study, sample), choice.Components, model.Intercept, model.Threshold(choice.Components), options.MinEpochs, [.. terms.Where(term => term.Sd > 0)])
        {
            Fingerprint = study.Features.Fingerprint,
        };
    }
}
