namespace GaitFunctions.App.Api.Routes;

/// <summary>The templates that several routes share.</summary>
internal static class Paths
{
    public const string Version = "v1";
    public const string Cohorts = Version + "/cohorts";
    public const string Cohort = Cohorts + "/{cohort}";
    public const string Participant = Cohort + "/participants/{participant}";
    public const string Recording = Participant + "/recordings/{*file}";
}
