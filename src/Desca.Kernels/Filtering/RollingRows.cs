using System.Drawing;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// A few planes whose rows are computed from the top, when first needed, and kept only while a filter can reach them.
/// A chain of these takes an image of any height through its filters without leaving the cache.
/// </summary>
/// <param name="planes">The number of planes.</param>
/// <param name="reach">How many rows above and below the current one are read.</param>
/// <param name="source">Computes a row.</param>
internal sealed unsafe class RollingRows(int planes, int reach, RollingRows.RowSource source)
{
    private readonly int _rowCount = 2 * reach + 1;
    private float** _rows;
    private float* _smoothedColumns;
    private int _oldest;
    private int _nextY;

    /// <summary>Writes row y of each plane, the planes <paramref name="pitch"/> floats apart.</summary>
    public delegate void RowSource(int y, int width, float* destination, int pitch);

    /// <summary>The pixels that the planes cover.</summary>
    public Rectangle Area { get; private set; }

    /// <summary>The number of floats from one plane's row to the next plane's.</summary>
    public int Pitch { get; private set; }

    /// <summary>Starts on the pixels that a filter reads to cover <paramref name="filtered"/>.</summary>
    public void Begin(Rectangle filtered, Scratch scratch)
    {
        Area = Rectangle.Inflate(filtered, reach, reach);
        Pitch = SimdMath.RoundUp(Area.Width, SimdMath.MaxLanes);
        (_oldest, _nextY) = (0, Area.Top);

        // An odd number of cache lines spreads the rows over all cache sets.
        int rowPitch = planes * Pitch | SimdMath.MaxLanes;

        // The spare row comes first, so that a vector before any other row is safe to read.
        _smoothedColumns = scratch.Take<float>((1 + _rowCount) * rowPitch);

        // Listing the rows twice makes every rotation of the ring one run of the list.
        _rows = (float**)scratch.Take<nint>(2 * _rowCount);
        for (int i = 0; i < _rowCount; i++)
        {
            _rows[i] = _rows[i + _rowCount] = _smoothedColumns + (1 + i) * rowPitch;
        }
    }

    /// <summary>The rows around row y, which is at index 0, from the left of the area on. y may only grow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float** Around(int y)
    {
        for (_nextY = Math.Max(_nextY, y - reach); _nextY <= y + reach; _nextY++)
        {
            source(_nextY, Area.Width, _rows[_oldest], Pitch);
            _oldest = _oldest + 1 == _rowCount ? 0 : _oldest + 1;
        }

        return _rows + _oldest + reach;
    }

    /// <summary>Writes row y of the first few planes, smoothed by a kernel whose radius is the reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Smooth<TV>(GaussianKernel kernel, int y, int count, float* destination, int pitch)
        where TV : unmanaged, ISimd<TV>
    {
        kernel.AcrossRows<TV>(Around(y), _smoothedColumns, (count - 1) * Pitch + Area.Width);
        for (int plane = 0; plane < count; plane++)
        {
            kernel.AlongRow<TV>(_smoothedColumns + plane * Pitch + reach, destination + plane * pitch, Area.Width - 2 * reach);
        }
    }
}
