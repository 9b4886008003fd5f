using System.Runtime.InteropServices;
using System.Security.Cryptography;
using GaitFunctions.Analysis.Walking;

namespace GaitFunctions.Pipeline.Epochs;

/// <summary>Identifies a recording by its epochs, so that a copy counts once even if it was compressed or saved another way.</summary>
internal sealed class EpochDigest : IDisposable
{
    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    public void Add(WalkingEpoch epoch)
    {
        foreach (double[] axis in (double[][])[epoch.V, epoch.Ml, epoch.Ap])
        {
            hash.AppendData(MemoryMarshal.AsBytes(axis.AsSpan()));
        }
    }

    public string Finish() => Convert.ToHexStringLower(hash.GetCurrentHash());

    public void Dispose() => hash.Dispose();
}
