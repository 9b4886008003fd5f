using System.Runtime.Intrinsics;

namespace GaitFunctions.Analysis.Decomposition;

/// <summary>Which implementation sifts. Every path runs on every processor, if slowly where it is not native.</summary>
internal enum KernelPath
{
    /// <summary>The method as it is defined, without vectors: the yardstick for the others.</summary>
    Plain,

    /// <summary>128-bit vectors, native on Arm and x64.</summary>
    Portable,

    Vector256,

    Vector512,
}

internal static class KernelPaths
{
    public static KernelPath Fastest =>
        Vector512.IsHardwareAccelerated ? KernelPath.Vector512
        : Vector256.IsHardwareAccelerated ? KernelPath.Vector256
        : KernelPath.Portable;
}
