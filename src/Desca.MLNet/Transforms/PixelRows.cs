using System.Drawing;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Desca;

/// <summary>Walks the sampled pixels of a row's image, holding one band of descriptors at a time.</summary>
internal sealed class PixelRows(
    DescaPixelFeaturesTransformer transformer, DataViewRow row, ImageColumn imageColumn, ImageColumn? maskColumn) : IRowExpansion
{
    /// <summary>The place of the label among the new columns, after X, Y and the descriptor.</summary>
    public const int Label = 3;

    private readonly int _stride = transformer.Stride;
    private readonly Func<GrayImage?> _readImage = imageColumn.GetReader(row);
    private readonly Func<GrayImage?>? _readMask = maskColumn?.GetReader(row);

    private GrayImage? _image;
    private GrayImage? _mask;
    private IEnumerator<DescriptorBand>? _bands;
    private DescriptorBand? _band;
    private Size _grid;
    private int _pixel;

    /// <summary>The current pixel's place among the sampled ones.</summary>
    private Point Cell => new(_pixel % _grid.Width, _pixel / _grid.Width);

    public void Begin()
    {
        Dispose();
        if (_readImage() is not GrayImage image)
        {
            return;
        }

        GrayImage? mask = _readMask?.Invoke();
        if (mask is not null && (mask.Width, mask.Height) != (image.Width, image.Height))
        {
            throw new InvalidOperationException(
                $"The mask in column '{maskColumn!.Column.Name}' is {mask.Width}×{mask.Height}, "
                + $"but its image in column '{imageColumn.Column.Name}' is {image.Width}×{image.Height}. "
                + "Give each image a mask of its own size.");
        }

        (_image, _mask, _grid) = (image, mask, DescaExtractor.GetGridSize(image.Width, image.Height, _stride));
    }

    public bool MoveNext() => ++_pixel < _grid.Width * _grid.Height;

    public Delegate[] CreateGetters() =>
    [
        Getters.Of(() => Cell.X * _stride),
        Getters.Of(() => Cell.Y * _stride),
        new ValueGetter<VBuffer<float>>(GetDescriptor),
        Getters.Of(GetLabel),
    ];

    public void Dispose()
    {
        _bands?.Dispose();
        (_bands, _band, _image, _mask, _grid, _pixel) = (null, null, null, null, Size.Empty, -1);
    }

    private void GetDescriptor(ref VBuffer<float> features)
    {
        Point cell = Cell;
        _bands ??= transformer.Extractor.ComputeBands(_image!, _stride).GetEnumerator();
        while (_band is null || cell.Y >= _band.FirstRow + _band.Rows)
        {
            _band = _bands.MoveNext() ? _bands.Current : throw new InvalidOperationException("Describing this image has failed.");
        }

        ReadOnlySpan<float> descriptor = _band[cell.X, cell.Y - _band.FirstRow];
        descriptor.CopyTo(Getters.Reuse(ref features, descriptor.Length));
    }

    private float GetLabel()
    {
        Point cell = Cell;
        float label = (_mask?[cell.X * _stride, cell.Y * _stride] ?? float.NaN) * transformer.WhiteLabel;

        // Dividing by white and multiplying again may miss a whole number by a rounding.
        float whole = MathF.Round(label);
        return Math.Abs(label - whole) <= 1e-6f * Math.Abs(whole) ? whole : label;
    }
}
