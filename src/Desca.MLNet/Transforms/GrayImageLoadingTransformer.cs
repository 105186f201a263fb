using System.Drawing;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Desca;

/// <summary>Reads image files at full depth. See <see cref="DescaCatalog.LoadGrayImages"/>.</summary>
public sealed class GrayImageLoadingTransformer : DescaColumnTransformer
{
    internal const string Kind = "load gray images";

    private readonly string _inputColumnName;
    private readonly ImageReadOptions _options;
    private readonly GrayImageDataViewType _type = new();

    internal GrayImageLoadingTransformer(
        string outputColumnName, string? imageFolder, string inputColumnName, ImageReadOptions options, Size? imageSize)
        : base(outputColumnName)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(inputColumnName);
        (ImageFolder, _inputColumnName, _options) = (imageFolder, inputColumnName, options);
        if (imageSize is Size size)
        {
            _type = new(size.Height, size.Width);

            // ML.NET reads a column into a property only if the column's exact type is registered.
            new GrayImageTypeAttribute(size.Height, size.Width).Register();
        }
    }

    /// <summary>The full path of the folder that relative paths start from, or null for the current directory.</summary>
    public string? ImageFolder { get; }

    internal static GrayImageLoadingTransformer Load(SavedSettings saved) => new(
        saved.Get<string>("output"), saved.GetOrNull<string>("folder"), saved.Get<string>("input"),
        new ImageReadOptions { Channel = saved.GetOrNull<int?>("channel"), Page = saved.Get<int>("page") },
        new Size(saved.Get<int>("width"), saved.Get<int>("height")) is { IsEmpty: false } size ? size : null);

    internal override SavedSettings GetSettings() => new(Kind)
    {
        { "output", OutputColumnName },
        { "folder", ImageFolder },
        { "input", _inputColumnName },
        { "channel", _options.Channel },
        { "page", _options.Page },
        { "width", _type.Width },
        { "height", _type.Height },
    };

    private protected override AddedColumns Bind(DataViewSchema inputSchema)
    {
        DataViewSchema.Column paths =
            inputSchema.Require(_inputColumnName, "a path, as String", type => type is TextDataViewType);
        return AddedColumns.One(
            new(OutputColumnName, _type), [paths], row => CreateGetter(row.GetGetter<ReadOnlyMemory<char>>(paths)));
    }

    private ValueGetter<GrayImage?> CreateGetter(ValueGetter<ReadOnlyMemory<char>> readPath)
    {
        var files = new RecentImageFiles(_options);
        return (ref GrayImage? image) =>
        {
            ReadOnlyMemory<char> path = default;
            readPath(ref path);
            image = path.IsEmpty ? null : Read(files, Path.Combine(ImageFolder ?? "", path.ToString()));
        };
    }

    private GrayImage Read(RecentImageFiles files, string path)
    {
        GrayImage image = files.Read(path);
        return _type.Size is not Size size || size == new Size(image.Width, image.Height) ? image : throw new ImageFileException(
            "read", path, $"it is {image.Width}×{image.Height}, but imageSize declares {size.Width}×{size.Height}");
    }
}
