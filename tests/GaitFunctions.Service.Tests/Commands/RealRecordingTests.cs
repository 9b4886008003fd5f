using GaitFunctions.Cli.Tests;
using GaitFunctions.Service.Tests.Support;

namespace GaitFunctions.Service.Tests.Commands;

public class RealRecordingTests
{
    [RealDataFact]
    public Task Free_living_medians_in_storage_equal_those_of_analyze() =>
        AssertSameAsync(1, RealData.PathOf("data/mobilised-free-living/free-living-18min.csv.gz"));

    [RealDataFact]
    public Task Lab_walk_medians_in_storage_equal_those_of_analyze() => AssertSameAsync(48, [RealData.PathOf("data/ltmm-lab-walks"), .. Walks.CheapOptions]);

    private static async Task AssertSameAsync(int recordings, params string[] input)
    {
        using var folder = new TempFolder();

        CommandRun processed = await CommandRun.SucceedAsync(["process", .. input, "--json", "--data", folder.PathOf("data")]);

        Assert.Equal((await CommandRun.SucceedAsync(["analyze", .. input, "--json"])).Output, processed.Output);
        Assert.Equal(recordings, processed.Json.GetProperty("recordings").GetArrayLength());
        Assert.NotEqual(0, processed.Json.GetProperty("participants").GetArrayLength());
    }
}
