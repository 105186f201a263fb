using System.Runtime.InteropServices;

namespace Desca;

/// <summary>
/// One thread's working memory. Each tile asks for the same blocks in the same order, so they are allocated once.
/// </summary>
internal sealed unsafe class Scratch : IDisposable
{
    private const int CacheLine = 64;

    private readonly List<Block> _blocks = [];
    private int _used;

    public long Bytes { get; private set; }

    /// <summary>Takes back all blocks for the next tile.</summary>
    public void Reset() => _used = 0;

    /// <summary>
    /// An aligned block with room for a stray vector after its end. It holds zeros, or whatever the last tile left.
    /// </summary>
    public T* Take<T>(int count)
        where T : unmanaged
    {
        if (_used == _blocks.Count)
        {
            _blocks.Add(new Block());
        }

        Block block = _blocks[_used++];
        nuint bytes = (nuint)count * (nuint)sizeof(T) + 2 * CacheLine;
        if (block.Bytes < bytes)
        {
            void* larger = NativeMemory.AlignedAlloc(bytes, CacheLine);

            // Unused lanes compute on this too, and leftovers that read as denormals would slow them.
            NativeMemory.Clear(larger, bytes);
            NativeMemory.AlignedFree(block.Start);
            Bytes += (long)(bytes - block.Bytes);
            block.Start = larger;
            block.Bytes = bytes;
        }

        return (T*)block.Start;
    }

    public void Dispose()
    {
        foreach (Block block in _blocks)
        {
            NativeMemory.AlignedFree(block.Start);
        }

        _blocks.Clear();
    }

    private sealed class Block
    {
        public void* Start;
        public nuint Bytes;
    }
}
