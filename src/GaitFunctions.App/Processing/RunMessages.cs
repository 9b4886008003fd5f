using GaitFunctions.Storage.Naming;

namespace GaitFunctions.App.Processing;

/// <summary>One attempt to bring one recording to one plan. Orchestrations carry only such references, never samples or values.</summary>
internal sealed record Run(RecordingId Recording, string Id);

/// <summary>Consecutive chunks of epochs for one activity to measure.</summary>
internal sealed record Batch(Run Run, int FirstChunk, int ChunkCount);

internal sealed record RunFailure(Run Run, string Reason);
