using System.Text.Json;

namespace GaitFunctions.Cli.Tests;

/// <summary>One run of <c>gait</c> inside the test process.</summary>
internal sealed record CommandRun(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    public static async Task<CommandRun> RunAsync(params string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int exitCode = await GaitCommandLine.RunAsync(args, output, TextWriter.Synchronized(error));
        return new(exitCode, output.ToString(), error.ToString());
    }

    public static async Task<CommandRun> SucceedAsync(params string[] args)
    {
        CommandRun run = await RunAsync(args);
        Assert.True(run.ExitCode == 0, $"Exit status {run.ExitCode}: {run.Error}");
        return run;
    }
}
