using System.Drawing;
using System.Numerics;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Desca;

/// <summary>Describes one point of each row's image. See <see cref="DescaCatalog.DescaPointFeatures"/>.</summary>
public sealed class DescaPointFeaturesTransformer : DescaColumnTransformer
{
    internal const string Kind = "point features";

    private readonly string _inputColumnName;
    private readonly string? _xColumnName;
    private readonly string? _yColumnName;

    internal DescaPointFeaturesTransformer(
        string outputColumnName, string inputColumnName, string? xColumnName, string? yColumnName, DescaExtractor extractor)
        : base(outputColumnName)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(inputColumnName);
        if (xColumnName is null != yColumnName is null)
        {
            throw new ArgumentException(
                "Name the columns of both x and y, or of neither to describe the centre.",
                xColumnName is null ? nameof(xColumnName) : nameof(yColumnName));
        }

        (_inputColumnName, _xColumnName, _yColumnName, Extractor) = (inputColumnName, xColumnName, yColumnName, extractor);
    }

    /// <summary>What computes the descriptors. It has their options and their length.</summary>
    public DescaExtractor Extractor { get; }

    private protected override string CatalogName => "DescaPointFeatures";

    internal static DescaPointFeaturesTransformer Load(SavedSettings saved) => new(
        saved.Get<string>("output"), saved.Get<string>("input"), saved.GetOrNull<string>("x"), saved.GetOrNull<string>("y"),
        SavedExtractor.Load(saved.GetSection("descriptor")));

    internal override SavedSettings GetSettings() => new(Kind)
    {
        { "output", OutputColumnName },
        { "input", _inputColumnName },
        { "x", _xColumnName },
        { "y", _yColumnName },
        { "descriptor", SavedExtractor.Save(Extractor) },
    };

    private protected override AddedColumns Bind(DataViewSchema inputSchema)
    {
        var image = new ImageColumn(inputSchema, _inputColumnName);
        DataViewSchema.Column[] coordinates =
            _xColumnName is null ? [] : [Coordinate(inputSchema, _xColumnName), Coordinate(inputSchema, _yColumnName!)];
        return AddedColumns.One(
            Schemas.NamedVector(OutputColumnName, [Extractor.Length], () => Extractor.SlotNames),
            [image.Column, .. coordinates],
            row => CreateGetter(CreateReader(row, image, [.. coordinates.Select(column => NumberReader(row, column))])));
    }

    private static DataViewSchema.Column Coordinate(DataViewSchema schema, string name) => schema.Require(
        name, "Int32, Int64, Single or Double", type => type is NumberDataViewType
            && Type.GetTypeCode(type.RawType) is TypeCode.Int32 or TypeCode.Int64 or TypeCode.Single or TypeCode.Double);

    private static Func<double> NumberReader(DataViewRow row, DataViewSchema.Column column) =>
        Type.GetTypeCode(column.Type.RawType) switch
        {
            TypeCode.Int32 => AsDouble(row.GetGetter<int>(column)),
            TypeCode.Int64 => AsDouble(row.GetGetter<long>(column)),
            TypeCode.Single => AsDouble(row.GetGetter<float>(column)),
            _ => AsDouble(row.GetGetter<double>(column)),
        };

    private static Func<double> AsDouble<T>(ValueGetter<T> read)
        where T : struct, INumber<T> => () =>
    {
        T value = default;
        read(ref value);
        return double.CreateTruncating(value);
    };

    private ValueGetter<VBuffer<float>> CreateGetter(Func<(GrayImage, Point)?> read) => (ref VBuffer<float> features) =>
    {
        Span<float> values = Getters.Reuse(ref features, Extractor.Length);
        if (read() is (GrayImage image, Point point))
        {
            Extractor.ComputePoints(image, [point], values);
        }
        else
        {
            values.Fill(float.NaN);
        }
    };

    /// <summary>Reads what to describe, or null if the image or a coordinate is missing.</summary>
    private Func<(GrayImage, Point)?> CreateReader(DataViewRow row, ImageColumn column, Func<double>[] coordinates)
    {
        if (column.HoldsMLImages)
        {
            Func<MLImage?> borrow = column.GetBorrower(row);
            var neighbourhoods = new PointNeighbourhoods(Extractor);
            return () => borrow() is MLImage image && Locate(image.Width, image.Height, coordinates) is Point point
                ? neighbourhoods.Around(image, point)
                : null;
        }

        Func<GrayImage?> read = column.GetReader(row);
        return () => read() is GrayImage image && Locate(image.Width, image.Height, coordinates) is Point point
            ? (image, point)
            : null;
    }

    private Point? Locate(int width, int height, Func<double>[] coordinates)
    {
        (double x, double y) = coordinates is [var readX, var readY] ? (readX(), readY()) : (width / 2, height / 2);
        if (double.IsNaN(x) || double.IsNaN(y))
        {
            return null;
        }

        (double column, double row) = (Math.Floor(x + 0.5), Math.Floor(y + 0.5));
        return column >= 0 && column < width && row >= 0 && row < height
            ? new Point((int)column, (int)row)
            : throw new InvalidOperationException(FormattableString.Invariant(
                $"The point ({x}, {y}) in columns '{_xColumnName}' and '{_yColumnName}' is outside the {width}×{height} image ")
                + $"in column '{_inputColumnName}'. Count pixels from 0, or give NaN for a missing point.");
    }
}
