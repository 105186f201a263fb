using System.Drawing;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>The orientation field at the points of a lattice, less its mean over them.</summary>
/// <remarks>
/// Each row of the field is kept as (real, imaginary) pairs, with its columns sorted by their remainder on division by the
/// spacing. A row of any pixel's lattice is then one run of memory, in the order of its slots.
/// </remarks>
internal sealed unsafe class OrientationLayer<TV> : Layer
    where TV : unmanaged, ISimd<TV>
{
    private const int Parts = 2;

    /// <summary>How far ahead the output is fetched: about the time that memory takes to answer.</summary>
    private const int PixelsAhead = 2;

    private readonly OrientationLayout _layout;
    private readonly OrientationRows<TV> _field;
    private readonly GaussianKernel _pooling;
    private readonly RollingRows _unpooled;
    private readonly RollingRows _sorted;
    private readonly SlotWriter<TV> _writer = new();
    private readonly float _norm;
    private Tile _tile;
    private float* _pooledRow;
    private int* _offsetOfColumn;
    private float** _latticeRows;
    private LatticeSums _innerRows;
    private LatticeSums _allRows;
    private LatticeSums _whole;

    public OrientationLayer(OrientationLayout layout, GrayImage image)
        : base(layout.Length)
    {
        (_layout, _norm) = (layout, (float)Math.Sqrt(layout.Share));
        _field = new OrientationRows<TV>(image, layout.Scale);
        _pooling = new GaussianKernel(layout.PoolingSigma);
        _unpooled = new RollingRows(Parts, _pooling.Radius, _field.ComputeRow);
        _sorted = new RollingRows(Parts, layout.Reach, PoolAndSort);
    }

    public override int Margin => _layout.Reach + _pooling.Radius + _layout.Scale.Margin;

    public override void Begin(Tile tile, Scratch scratch)
    {
        _tile = tile;
        _writer.Begin(tile, this, shortestRun: Parts * (_layout.Side - 2));
        _sorted.Begin(tile.Area(0) with { Location = new Point(tile.X, tile.Y) }, scratch);
        _unpooled.Begin(_sorted.Area, scratch);
        _field.Begin(_unpooled.Area, scratch);

        int floats = Parts * _sorted.Pitch;
        _pooledRow = scratch.Take<float>(floats);
        _latticeRows = (float**)scratch.Take<nint>(_layout.Side);
        (_innerRows, _allRows, _whole) = (new(floats, scratch), new(floats, scratch), new(floats, scratch));
        _offsetOfColumn = scratch.Take<int>(_sorted.Area.Width);
        for (int phase = 0, offset = 0; phase < _layout.Spacing; phase++)
        {
            for (int x = phase; x < _sorted.Area.Width; x += _layout.Spacing, offset += Parts)
            {
                _offsetOfColumn[x] = offset;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void MoveTo(int row)
    {
        float** rows = _sorted.Around(_tile.Y + row * _tile.Stride) - _layout.Reach;
        for (int i = 0; i < _layout.Side; i++)
        {
            _latticeRows[i] = rows[i * _layout.Spacing];
        }

        SumDownColumns();
        SumAlongRows(_innerRows.Values, _allRows.Values, _whole.Values);
        SumAlongRows(_innerRows.Squares, _allRows.Squares, _whole.Squares);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Write(int column, int pixels, float* destination, int pitch)
    {
        int side = _layout.Side;
        var top = new SlotRuns(_latticeRows, 1, Parts * (side - 2));
        var middle = new SlotRuns(_latticeRows + 1, side - 2, Parts * side);
        var bottom = new SlotRuns(_latticeRows + side - 1, 1, Parts * (side - 2));
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            nint offset = _offsetOfColumn[(column + pixel) * _tile.Stride];
            SlotScaling scaling = ScalingAt(offset);
            var output = new Prefetcher(destination + (pixel + PixelsAhead) * pitch, Parts * side);
            _writer.StartPixel(column + pixel, destination + pixel * pitch);
            _writer.Append(top, offset + Parts, scaling, ref output);
            _writer.Append(middle, offset, scaling, ref output);
            _writer.Append(bottom, offset + Parts, scaling, ref output);
            _writer.EndPixel();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SlotScaling ScalingAt(nint offset)
    {
        (float real, float imaginary) = (_whole.Values[offset], _whole.Values[offset + 1]);
        float perPoint = 1f / _layout.PointCount;
        float squares = _whole.Squares[offset] + _whole.Squares[offset + 1] - (real * real + imaginary * imaginary) * perPoint;
        return new(real * perPoint, imaginary * perPoint, _norm / MathF.Sqrt(float.MaxNative(squares, LeastCentredSquares)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PoolAndSort(int y, int width, float* destination, int pitch)
    {
        float* real = _pooledRow, imaginary = real + pitch;
        int* offsets = _offsetOfColumn;
        _unpooled.Smooth<TV>(_pooling, y, Parts, real, pitch);
        for (nint x = 0; x < width; x++)
        {
            float* pair = destination + offsets[x];
            (pair[0], pair[1]) = (real[x], imaginary[x]);
        }
    }

    /// <summary>Sums each column of the lattice, with and without its first and last rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumDownColumns()
    {
        float** first = _latticeRows, last = first + _layout.Side - 1;
        for (nint i = 0, end = Parts * _sorted.Area.Width; i < end; i += TV.Lanes)
        {
            TV sum = default, squares = default;
            for (float** row = first + 1; row < last; row++)
            {
                TV value = TV.Load(*row + i);
                sum += value;
                TV.Accumulate(ref squares, value, value);
            }

            TV top = TV.Load(*first + i), bottom = TV.Load(*last + i);
            TV.Store(sum, _innerRows.Values + i);
            TV.Store(squares, _innerRows.Squares + i);
            TV.Store(sum + (top + bottom), _allRows.Values + i);
            TV.Store(squares + (top * top + bottom * bottom), _allRows.Squares + i);
        }
    }

    /// <summary>Sums the columns of each pixel's lattice. The two outer ones lack their corners.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumAlongRows(float* innerRows, float* allRows, float* whole)
    {
        nint last = Parts * (_layout.Side - 1);
        for (nint i = 0, end = Parts * _sorted.Area.Width - last; i < end; i += TV.Lanes)
        {
            TV sum = TV.Load(innerRows + i) + TV.Load(innerRows + i + last);
            for (nint column = i + Parts; column < i + last; column += Parts)
            {
                sum += TV.Load(allRows + column);
            }

            TV.Store(sum, whole + i);
        }
    }

    /// <summary>Sums of the field's values and of their squares, laid out like a sorted row.</summary>
    private readonly struct LatticeSums(int floats, Scratch scratch)
    {
        public float* Values { get; } = scratch.Take<float>(floats);

        public float* Squares { get; } = scratch.Take<float>(floats);
    }
}
