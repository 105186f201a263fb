using System.Buffers;

namespace Desca;

/// <summary>At least so many floats from the shared pool, with any contents, until it is disposed.</summary>
internal sealed class PooledBuffer(int length) : IDisposable
{
    public float[] Values { get; } = ArrayPool<float>.Shared.Rent(length);

    public void Dispose() => ArrayPool<float>.Shared.Return(Values);
}
