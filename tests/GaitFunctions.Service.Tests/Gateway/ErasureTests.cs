using GaitFunctions.Recordings.Packets;
using GaitFunctions.Storage.Gateway;
using static GaitFunctions.Service.Tests.Gateway.GatewayRig;

namespace GaitFunctions.Service.Tests.Gateway;

[Collection(Collection)]
public sealed class ErasureTests
{
    [Fact]
    public async Task ErasedParticipant_LeavesNothingAndNothingComesBack()
    {
        await using GatewayRig rig = await CreateAsync();
        (byte[][] finished, byte[][] open, byte[][] unread) = (Packets(3), Packets(4, Named("open")), Packets(2, Named("unread")));
        StreamId neighbour = GatewayRig.Stream with { Participant = Id.Participant + "0" };
        await rig.SendAndConsumeAsync([.. finished, .. open[..2], open[2][..^1], .. Packets(1, Named("bad.")), .. Packets(2, neighbour)[..1]]);
        Assert.Equal(2, (await rig.DeadLettersAsync()).Count);
        await rig.SendAsync(unread[..1]);

        await EraseAsync(rig);
        await rig.SendAndConsumeAsync([.. finished, .. open[2..], open[3][..^1], Packets(2, neighbour)[1]]);
        await rig.SendAndConsumeAsync(unread);
        await rig.ConsumeAfterAsync(rig.Settings.QuietPeriod);

        Assert.Equal([SealedRecordings.IdOf(neighbour).ToString()], await UploadsAsync(rig));
        Assert.Empty(await rig.StagedAsync());
        Assert.Empty(await rig.DeadLettersAsync());
    }

    [Fact]
    public async Task NewRecordingAfterAnErasure_IsTaken()
    {
        await using GatewayRig rig = await CreateAsync();
        await EraseAsync(rig);

        await rig.NewConsumer().HandleUntilSafeAsync([new(Packets(1)[0], DateTimeOffset.UtcNow.AddSeconds(1))], CancellationToken.None);
        await rig.ConsumeAsync();

        Assert.Equal(Packets(1)[0], await rig.SealedAsync());
    }

    [Fact]
    public async Task DeletedRecording_StaysDeletedAndSparesItsSibling()
    {
        await using GatewayRig rig = await CreateAsync();
        (byte[][] packets, byte[][] sibling) = (Packets(4), Packets(4, Named("week 10")));
        await rig.SendAndConsumeAsync([.. packets[..2], packets[2][..^1], .. sibling[..2]]);

        await rig.Account.Store.Cleaner.DeleteRecordingAsync(Id, CancellationToken.None);
        Assert.Empty(await rig.DeadLettersAsync());
        Assert.All(await rig.StagedAsync(), name => Assert.Contains("10.gpk", name));
        await rig.SendAndConsumeAsync([.. packets, .. sibling[2..]]);

        Assert.Equal([Id.WithFile("week 10.gpk").ToString()], await UploadsAsync(rig));
        Assert.Contains(rig.Log.Problems, line => line.StartsWith("Dropped 4 packets", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("/deadletters/")]
    [InlineData("/gateway/packets")]
    [InlineData("/gateway/open")]
    [InlineData("comp=blocklist")]
    public async Task ErasureJustBeforeAWrite_StillLeavesNothing(string part)
    {
        await using GatewayRig rig = await CreateAsync();
        await rig.SendAsync([.. Packets(3), Packets(3)[0][..^1]]);

        await rig.ConsumeAsync(RequestHook.BeforeFirstWrite(part, () => EraseAsync(rig)));

        Assert.Empty(await UploadsAsync(rig));
        Assert.Empty(await rig.StagedAsync());
        Assert.Empty(await rig.DeadLettersAsync());
    }

    [Fact]
    public async Task Purge_RemovesDeadLettersAndMarksOnlyOnceTheyAreOld()
    {
        await using GatewayRig rig = await CreateAsync();
        GatewayStore store = rig.Account.Store.Gateway;
        await store.DeleteRecordingAsync(Id, CancellationToken.None);
        await rig.SendAndConsumeAsync([[1, 2, 3]]);

        foreach ((int days, bool isKept) in new[] { (29, true), (31, false) })
        {
            await store.PurgeAsync(DateTimeOffset.UtcNow.AddDays(days), CancellationToken.None);

            Assert.Equal(isKept, (await rig.DeadLettersAsync()).Count == 1);
            Assert.Equal(isKept, (await store.Erasures.ReadAsync(CancellationToken.None)).Cover(Id, DateTimeOffset.UtcNow));
        }
    }

    private static StreamId Named(string recording) => GatewayRig.Stream with { Recording = recording };

    private static Task<bool> EraseAsync(GatewayRig rig) => rig.Account.Store.Cleaner.EraseParticipantAsync(Id.Cohort, Id.Participant, CancellationToken.None);

    private static async Task<List<string>> UploadsAsync(GatewayRig rig) => await rig.Account.Store.Uploads.Container.GetBlobsAsync().Select(blob => blob.Name).ToListAsync();
}
