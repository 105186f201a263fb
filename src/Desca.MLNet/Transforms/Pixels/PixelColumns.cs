using Microsoft.ML;

namespace Desca;

/// <summary>What pixel rows are made from.</summary>
/// <param name="Transformer">The extractor, the stride and the scale of the labels.</param>
/// <param name="Image">The image to describe.</param>
/// <param name="Mask">The image of labels, if the data has one.</param>
/// <param name="Schema">The input's columns, then X, Y, the descriptor and perhaps the label.</param>
internal sealed record PixelColumns(
    DescaPixelFeaturesTransformer Transformer, ImageColumn Image, ImageColumn? Mask, DataViewSchema Schema)
{
    public const int X = 0, Y = 1, Features = 2, Label = 3;
}
