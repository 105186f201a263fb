using System.Drawing;
using Microsoft.ML;

namespace Desca;

/// <summary>Reads image files at full depth. See <see cref="DescaCatalog.LoadGrayImages"/>.</summary>
public sealed class GrayImageLoadingTransformer : DescaColumnTransformer
{
    internal const string Kind = "load gray images";

    private readonly string _inputColumnName;
    private readonly ImageReadOptions _options;
    private readonly GrayImageDataViewType _type;

    internal GrayImageLoadingTransformer(
        string outputColumnName, string? imageFolder, string inputColumnName, ImageReadOptions options, Size? imageSize)
        : base(outputColumnName)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(inputColumnName);
        (ImageFolder, _inputColumnName, _options) = (imageFolder, inputColumnName, options);
        _type = imageSize is Size size ? new(size.Height, size.Width) : new();
    }

    /// <summary>The full path of the folder that relative paths start from, or null for the current directory.</summary>
    public string? ImageFolder { get; }

    private protected override string CatalogName => "LoadGrayImages";

    internal static GrayImageLoadingTransformer Load(SavedSettings saved) => new(
        saved.Get<string>("output"), saved.GetOrNull<string>("folder"), saved.Get<string>("input"),
        new ImageReadOptions
        {
            Channel = saved.GetOrNull<int?>("channel"),
            Page = saved.Get<int>("page"),
            MaxPixels = saved.Version < 2 ? ImageReadOptions.Default.MaxPixels : saved.Get<int>("maxPixels"),
        },
        new Size(saved.Get<int>("width"), saved.Get<int>("height")) is { IsEmpty: false } size ? size : null);

    internal override SavedSettings GetSettings() => new(Kind)
    {
        { "output", OutputColumnName },
        { "folder", ImageFolder },
        { "input", _inputColumnName },
        { "channel", _options.Channel },
        { "page", _options.Page },
        { "maxPixels", _options.MaxPixels },
        { "width", _type.Width },
        { "height", _type.Height },
    };

    /// <summary>Fitting insists on the input column, so that a misspelt name is not passed over.</summary>
    internal override DataViewSchema GetTrainingSchema(DataViewSchema inputSchema)
    {
        _ = new SourceColumn(inputSchema, _inputColumnName);
        return GetOutputSchema(inputSchema);
    }

    private protected override AddedColumns Bind(DataViewSchema inputSchema)
    {
        SourceColumn[] sources = [.. SourceNames(inputSchema).Select(name => new SourceColumn(inputSchema, name))];
        return AddedColumns.One(
            new(OutputColumnName, _type), [.. sources.Select(source => source.Column)], row => CreateGetter(row, sources));
    }

    /// <summary>The columns to try in turn. A model that was trained on files may be served rows that bring the image.</summary>
    private string[] SourceNames(DataViewSchema schema)
    {
        bool bringsImage = OutputColumnName != _inputColumnName
            && schema.GetColumnOrNull(OutputColumnName) is DataViewSchema.Column column && SourceColumn.HoldsImage(column.Type);
        return !bringsImage ? [_inputColumnName]
            : schema.GetColumnOrNull(_inputColumnName) is null ? [OutputColumnName]
            : [_inputColumnName, OutputColumnName];
    }

    private ValueGetter<GrayImage?> CreateGetter(DataViewRow row, SourceColumn[] sources)
    {
        Func<(GrayImage?, string?)>[] readers = [.. sources.Select(source => source.GetReader(row, ImageFolder, _options))];
        return Getters.Of(() =>
        {
            foreach (Func<(GrayImage?, string?)> read in readers)
            {
                if (read() is (GrayImage image, var path))
                {
                    return CheckSize(image, path);
                }
            }

            return null;
        });
    }

    private GrayImage CheckSize(GrayImage image, string? path) =>
        _type.Size is not Size size || size == new Size(image.Width, image.Height) ? image : throw new ImageFileException(
            "read", path,
            $"it is {image.Width}×{image.Height}, but imageSize declares {size.Width}×{size.Height}. "
            + "For images of several sizes, leave imageSize out and append ResizeGrayImages");
}
