using System.Runtime.InteropServices;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>Hands out zeroed memory that starts on a cache line, never moves, and lasts while the arena is reachable.</summary>
internal sealed unsafe class Arena
{
    private const int CacheLine = 64;

    private readonly List<long[]> blocks = [];

    public T* Allocate<T>(long count)
        where T : unmanaged
    {
        long[] block = GC.AllocateArray<long>(checked((int)((((count * sizeof(T)) + CacheLine) / sizeof(long)) + 1)), pinned: true);
        blocks.Add(block);
        return (T*)((Marshal.UnsafeAddrOfPinnedArrayElement(block, 0) + CacheLine - 1) & -CacheLine);
    }
}
