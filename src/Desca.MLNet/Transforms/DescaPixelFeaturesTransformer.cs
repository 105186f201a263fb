using Microsoft.ML;
using Microsoft.ML.Data;

namespace Desca;

/// <summary>Turns each image into one row for each sampled pixel. See <see cref="DescaCatalog.DescaPixelFeatures"/>.</summary>
public sealed class DescaPixelFeaturesTransformer : DescaTransformer
{
    internal const string Kind = "pixel features";

    private readonly Names _names;

    internal DescaPixelFeaturesTransformer(Names names, DescaExtractor extractor, int stride, float whiteLabel)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(names.Input, "inputColumnName");
        ArgumentNullException.ThrowIfNull(names.Label, "labelColumnName");
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(stride);
        if (!(whiteLabel > 0 && float.IsFinite(whiteLabel)))
        {
            throw new ArgumentOutOfRangeException(
                nameof(whiteLabel), whiteLabel, "The label of white must be positive and finite.");
        }

        Schemas.CheckNewNames([names.X, names.Y, names.Output, .. names.Mask is null ? [] : new[] { names.Label }]);
        (_names, Extractor, Stride, WhiteLabel) = (names, extractor, stride, whiteLabel);
    }

    /// <summary>What computes the descriptors. It has their options and their length.</summary>
    public DescaExtractor Extractor { get; }

    /// <summary>The distance between described pixels.</summary>
    public int Stride { get; }

    /// <summary>False, because one row becomes many.</summary>
    public override bool IsRowToRowMapper => false;

    internal float WhiteLabel { get; }

    private protected override string CatalogName => "DescaPixelFeatures";

    /// <inheritdoc/>
    public override DataViewSchema GetOutputSchema(DataViewSchema inputSchema) =>
        inputSchema.With(Bind(inputSchema, needsMask: false).Columns);

    /// <inheritdoc/>
    public override IDataView Transform(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        return OnnxStage.Of(new ExpandedView(input, Bind(input.Schema, needsMask: false)), input, CatalogName);
    }

    /// <summary>Always fails, because one row becomes many.</summary>
    public override IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema) => throw new InvalidOperationException(
        "DescaPixelFeatures turns one row into many, so it cannot serve a prediction engine. "
        + "Call Transform, or use DescaPointFeatures.");

    internal static DescaPixelFeaturesTransformer Load(SavedSettings saved) => new(
        new Names(
            saved.Get<string>("output"), saved.Get<string>("input"), saved.GetOrNull<string>("mask"),
            saved.Get<string>("label"), saved.Get<string>("x"), saved.Get<string>("y")),
        SavedExtractor.Load(saved.GetSection("descriptor")), saved.Get<int>("stride"), saved.Get<float>("whiteLabel"));

    internal override SavedSettings GetSettings() => new(Kind)
    {
        { "output", _names.Output },
        { "input", _names.Input },
        { "mask", _names.Mask },
        { "label", _names.Label },
        { "x", _names.X },
        { "y", _names.Y },
        { "descriptor", SavedExtractor.Save(Extractor) },
        { "stride", Stride },
        { "whiteLabel", WhiteLabel },
    };

    internal override DataViewSchema GetTrainingSchema(DataViewSchema inputSchema) =>
        inputSchema.With(Bind(inputSchema, needsMask: true).Columns);

    private ExpandedColumns Bind(DataViewSchema inputSchema, bool needsMask)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        var image = new ImageColumn(inputSchema, _names.Input);
        List<DataViewSchema.DetachedColumn> added =
        [
            new(_names.X, NumberDataViewType.Int32),
            new(_names.Y, NumberDataViewType.Int32),
            Schemas.NamedVector(_names.Output, [Extractor.Length], () => Extractor.SlotNames),
        ];
        ImageColumn? mask = null;
        if (_names.Mask is not null)
        {
            // The images that a trained model is applied to have no masks, yet later steps may expect the label column.
            mask = needsMask || inputSchema.GetColumnOrNull(_names.Mask) is not null
                ? new ImageColumn(inputSchema, _names.Mask)
                : null;
            added.Add(new(_names.Label, NumberDataViewType.Single));
        }

        ImageColumn? WantedMask(bool[] isWanted) => mask is not null && isWanted[PixelRows.Label] ? mask : null;
        return new(
            [.. added],
            isWanted => WantedMask(isWanted) is ImageColumn wanted ? [image.Column, wanted.Column] : [image.Column],
            (row, isWanted) => new PixelRows(this, row, image, WantedMask(isWanted)));
    }

    internal sealed record Names(string Output, string Input, string? Mask, string Label, string X, string Y);
}
