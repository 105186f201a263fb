using System.Drawing;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Desca;

/// <summary>Walks the sampled pixels of one image after another, holding one band of descriptors at a time.</summary>
internal sealed class PixelCursor : DataViewRowCursor
{
    private readonly DataViewRowCursor _input;
    private readonly HeldRow _row;
    private readonly PixelColumns _columns;
    private readonly bool[] _isActive;
    private readonly int _stride;
    private readonly Func<GrayImage?> _readImage;
    private readonly Func<GrayImage?>? _readMask;

    private GrayImage? _image;
    private GrayImage? _mask;
    private IEnumerator<DescriptorBand>? _bands;
    private DescriptorBand? _band;
    private Size _grid;
    private int _pixel;
    private long _position = -1;
    private bool _isDone;

    public PixelCursor(DataViewRowCursor input, PixelColumns columns, bool[] isActive)
    {
        (_input, _row, _columns, _isActive) = (input, new HeldRow(input), columns, isActive);
        _stride = columns.Transformer.Stride;
        _readImage = columns.Image.GetReader(_row);
        _readMask = columns.Mask?.GetReader(_row);
    }

    public override DataViewSchema Schema => _columns.Schema;

    public override long Position => _position;

    public override long Batch => 0;

    /// <summary>The current pixel's place among the sampled ones.</summary>
    private Point Cell => _position >= 0
        ? new Point(_pixel % _grid.Width, _pixel / _grid.Width)
        : throw new InvalidOperationException("The cursor is not on a row. Read values only after MoveNext has returned true.");

    public override bool IsColumnActive(DataViewSchema.Column column) => _isActive[column.Index];

    public override bool MoveNext()
    {
        _isDone = _isDone || (++_pixel >= _grid.Width * _grid.Height && !MoveToNextImage());
        _position = _isDone ? -1 : _position + 1;
        return !_isDone;
    }

    public override ValueGetter<DataViewRowId> GetIdGetter()
    {
        // Trainers keep state for each id, and learn nothing if ids repeat.
        ValueGetter<DataViewRowId> getImageId = _input.GetIdGetter();
        return (ref DataViewRowId id) =>
        {
            getImageId(ref id);
            id = id.Combine(new DataViewRowId((ulong)_pixel, 0));
        };
    }

    public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column)
    {
        this.CheckActive(column);
        Delegate getter = (column.Index - _input.Schema.Count) switch
        {
            PixelColumns.X => new ValueGetter<int>((ref int x) => x = Cell.X * _stride),
            PixelColumns.Y => new ValueGetter<int>((ref int y) => y = Cell.Y * _stride),
            PixelColumns.Features => new ValueGetter<VBuffer<float>>(GetDescriptor),
            PixelColumns.Label => new ValueGetter<float>(GetLabel),
            _ => _row.GetGetter<TValue>(_input.Schema[column.Index]),
        };
        return getter.As<TValue>(column);
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            ReleaseImage();
            (_isDone, _position) = (true, -1);
            _row.Dispose();
            _input.Dispose();
        }

        base.Dispose(disposing);
    }

    private bool MoveToNextImage()
    {
        ReleaseImage();
        while (_input.MoveNext())
        {
            if (_readImage() is GrayImage image)
            {
                GrayImage? mask = _readMask?.Invoke();
                if (mask is not null && (mask.Width, mask.Height) != (image.Width, image.Height))
                {
                    throw new InvalidOperationException(
                        $"The mask in column '{_columns.Mask!.Column.Name}' is {mask.Width}×{mask.Height}, "
                        + $"but its image in column '{_columns.Image.Column.Name}' is {image.Width}×{image.Height}. "
                        + "Give each image a mask of its own size.");
                }

                (_image, _mask, _grid) = (image, mask, DescaExtractor.GetGridSize(image.Width, image.Height, _stride));
                return true;
            }
        }

        return false;
    }

    private void ReleaseImage()
    {
        _bands?.Dispose();
        (_bands, _band, _image, _mask, _grid, _pixel) = (null, null, null, null, Size.Empty, 0);
    }

    private void GetDescriptor(ref VBuffer<float> features)
    {
        Point cell = Cell;
        _bands ??= _columns.Transformer.Extractor.ComputeBands(_image!, _stride).GetEnumerator();
        while (_band is null || cell.Y >= _band.FirstRow + _band.Rows)
        {
            _band = _bands.MoveNext() ? _bands.Current : throw new InvalidOperationException("Describing this image has failed.");
        }

        ReadOnlySpan<float> descriptor = _band[cell.X, cell.Y - _band.FirstRow];
        descriptor.CopyTo(Getters.Reuse(ref features, descriptor.Length));
    }

    private void GetLabel(ref float label)
    {
        Point cell = Cell;
        label = (_mask?[cell.X * _stride, cell.Y * _stride] ?? float.NaN) * _columns.Transformer.WhiteLabel;

        // Dividing by white and multiplying again may miss a whole number by a rounding.
        float whole = MathF.Round(label);
        label = Math.Abs(label - whole) <= 1e-6f * Math.Abs(whole) ? whole : label;
    }
}
