namespace GaitFunctions.Studies.Evaluation;

/// <summary>Akaike's information criterion for small samples, for a least-squares model.</summary>
internal static class Aicc
{
    /// <summary>The parameters are the latent variables, the intercept and the error variance. Null for too few participants or no error.</summary>
    public static double? Of(double meanSquaredError, int participants, int components)
    {
        int parameters = components + 2;
        return meanSquaredError > 0 && participants > parameters + 1
            ? (participants * Math.Log(meanSquaredError)) + (2 * parameters) + (2.0 * parameters * (parameters + 1) / (participants - parameters - 1))
            : null;
    }

    /// <summary>How likely a model is to be the better one, beside a model whose AICc is lower by <paramref name="delta"/>.</summary>
    public static double RelativeLikelihood(double delta) => Math.Exp(-delta / 2);
}
