using GaitFunctions.Analysis.Walking;
using GaitFunctions.Pipeline.Epochs;
using GaitFunctions.Pipeline.Splitting;
using GaitFunctions.Storage.Naming;

namespace GaitFunctions.Storage.Work;

/// <summary>Stores a split's epochs chunk by chunk. It blocks, as the splitter calls it from a thread of its own.</summary>
internal sealed class EpochWriter(WorkStore work, RecordingId id, string splitId, CancellationToken cancellationToken) : IDisposable
{
    private readonly EpochDigest digest = new();
    private readonly List<double> startsS = [];
    private readonly List<WalkingEpoch> chunk = [];
    private int chunksStored;

    public void Add(WalkingEpoch epoch)
    {
        digest.Add(epoch);
        startsS.Add(epoch.StartS);
        chunk.Add(epoch);
        if (chunk.Count == WorkStore.EpochsPerChunk)
        {
            StoreChunk();
        }
    }

    public SplitManifest Finish(SplitResult split)
    {
        if (chunk.Count > 0)
        {
            StoreChunk();
        }

        var manifest = new SplitManifest(split, startsS.Count > 0 ? digest.Finish() : null, startsS, chunksStored);
        work.SaveManifestAsync(id, splitId, manifest, cancellationToken).GetAwaiter().GetResult();
        return manifest;
    }

    public void Dispose() => digest.Dispose();

    private void StoreChunk()
    {
        work.SaveChunkAsync(id, splitId, chunksStored, chunk, cancellationToken).GetAwaiter().GetResult();
        chunk.Clear();
        chunksStored++;
    }
}
