using GaitFunctions.Pipeline.Results;
using GaitFunctions.Pipeline.Tests.Splitting;

namespace GaitFunctions.Pipeline.Tests.Results;

public class RecordingOverlapsTests
{
    [Theory]
    [InlineData("ann", 0.0, 1)]
    [InlineData("ann", -20.0, 1)]
    [InlineData("ann", 59.5, 0)]
    [InlineData("ann", null, 0)]
    [InlineData("bo", 0.0, 0)]
    public void The_same_walking_in_two_files_of_one_person_gives_one_warning_each(string participant, double? startS, int warnings)
    {
        var results = new AnalysisResults(new(), [Walk("a.gt3x", "ann", 0), Walk("a.csv", participant, startS)], []);
        var readBack = new AnalysisResults(new(), results.Recordings, []);

        Assert.All(readBack.Recordings, recording => Assert.Equal(warnings, recording.Warnings.Count));
    }

    private static RecordingResult Walk(string file, string participant, double? startS) => new()
    {
        File = file,
        Participant = participant,
        Status = RecordingStatus.Analyzed,
        Split = new()
        {
            Source = SplitRun.Summary(100) with { Start = startS is { } seconds ? DateTime.UnixEpoch.AddSeconds(seconds) : null },
            Bouts = [new(10, 70)],
            EpochCount = 2,
            RejectedEpochs = [],
            Warnings = [],
        },
    };
}
