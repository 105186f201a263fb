using System.Drawing;
using Desca;

namespace Microsoft.ML;

/// <summary>The transforms of Desca.MLNet, as extensions of <c>MLContext.Transforms</c>.</summary>
/// <remarks>
/// An image column holds <see cref="Data.MLImage"/> or <see cref="GrayImage"/>. No transform disposes or changes one.
/// </remarks>
public static class DescaCatalog
{
    /// <summary>Turns an image into one vector that holds the descriptors of all its sampled pixels, row by row.</summary>
    /// <param name="catalog">The catalog of transforms.</param>
    /// <param name="outputColumnName">
    /// The new column: <c>Vector&lt;Single, rows, columns, L&gt;</c>, of variable length unless the image's type has a size.
    /// A missing image gives NaN in every slot, or an empty vector if the length is variable.
    /// </param>
    /// <param name="inputColumnName">The image column; <paramref name="outputColumnName"/> if left out.</param>
    /// <param name="options">The descriptor and its settings; <see cref="DescaOptions.Default"/> if left out.</param>
    /// <param name="stride">
    /// The distance between described pixels, which gives ⌈height / stride⌉ × ⌈width / stride⌉ of them.
    /// </param>
    public static DescaEstimator<DescaFeaturesTransformer> DescaFeatures(
        this TransformsCatalog catalog,
        string outputColumnName,
        string? inputColumnName = null,
        DescriptorOptions? options = null,
        int stride = 1) =>
        catalog.EstimatorOf(new DescaFeaturesTransformer(
            outputColumnName, inputColumnName ?? outputColumnName, new DescaExtractor(options), stride));

    /// <summary>Turns each image into a stream of rows, one for each sampled pixel. A missing image gives no rows.</summary>
    /// <remarks>
    /// The other columns repeat on each row. To cross-validate, name one that identifies the image as the sampling key, or
    /// neighbouring pixels fall into different folds. A prediction engine cannot run this transform.
    /// </remarks>
    /// <param name="catalog">The catalog of transforms.</param>
    /// <param name="outputColumnName">The new column of descriptors: <c>Vector&lt;Single, L&gt;</c>.</param>
    /// <param name="inputColumnName">The image column; <paramref name="outputColumnName"/> if left out.</param>
    /// <param name="options">The descriptor and its settings; <see cref="DescaOptions.Default"/> if left out.</param>
    /// <param name="stride">The distance between described pixels.</param>
    /// <param name="maskColumnName">An image column whose grey levels are the labels. Only fitting needs it to exist.</param>
    /// <param name="labelColumnName">
    /// With a mask, the new <c>Single</c> column of labels: NaN where the mask is missing or transparent.
    /// </param>
    /// <param name="whiteLabel">
    /// The label of a white pixel: 255 gives an 8-bit mask's own values, and 65535 a 16-bit mask's.
    /// </param>
    /// <param name="xColumnName">The new <c>Int32</c> column of the pixel's x.</param>
    /// <param name="yColumnName">The new <c>Int32</c> column of the pixel's y.</param>
    public static DescaEstimator<DescaPixelFeaturesTransformer> DescaPixelFeatures(
        this TransformsCatalog catalog,
        string outputColumnName,
        string? inputColumnName = null,
        DescriptorOptions? options = null,
        int stride = 1,
        string? maskColumnName = null,
        string labelColumnName = "Label",
        float whiteLabel = 255,
        string xColumnName = "X",
        string yColumnName = "Y") =>
        catalog.EstimatorOf(new DescaPixelFeaturesTransformer(
            new(outputColumnName, inputColumnName ?? outputColumnName, maskColumnName, labelColumnName, xColumnName, yColumnName),
            new DescaExtractor(options), stride, whiteLabel));

    /// <summary>Describes one point of each row's image, at a cost that does not grow with the image.</summary>
    /// <param name="catalog">The catalog of transforms.</param>
    /// <param name="outputColumnName">
    /// The new column: <c>Vector&lt;Single, L&gt;</c>. A missing image or coordinate gives NaN.
    /// </param>
    /// <param name="inputColumnName">The image column; <paramref name="outputColumnName"/> if left out.</param>
    /// <param name="xColumnName">
    /// The point's x: <c>Int32</c>, <c>Int64</c>, <c>Single</c> or <c>Double</c>, rounded to the nearest pixel, which must be
    /// in the image. If x and y are left out, the point is (⌊width / 2⌋, ⌊height / 2⌋).
    /// </param>
    /// <param name="yColumnName">The point's y, likewise.</param>
    /// <param name="options">The descriptor and its settings; <see cref="DescaOptions.Default"/> if left out.</param>
    public static DescaEstimator<DescaPointFeaturesTransformer> DescaPointFeatures(
        this TransformsCatalog catalog,
        string outputColumnName,
        string? inputColumnName = null,
        string? xColumnName = null,
        string? yColumnName = null,
        DescriptorOptions? options = null) =>
        catalog.EstimatorOf(new DescaPointFeaturesTransformer(
            outputColumnName, inputColumnName ?? outputColumnName, xColumnName, yColumnName, new DescaExtractor(options)));

    /// <summary>Turns two descriptors a and b into what a match classifier learns from. Their order does not matter.</summary>
    /// <param name="catalog">The catalog of transforms.</param>
    /// <param name="outputColumnName">
    /// The new column, <c>Vector&lt;Single, 2L + 1&gt;</c>: |a − b| for each slot, a·b for each slot, and the Euclidean distance.
    /// </param>
    /// <param name="firstColumnName">The column of a: a vector of <c>Single</c> with a known size L.</param>
    /// <param name="secondColumnName">The column of b, of the same size.</param>
    public static DescaEstimator<DescaPairFeaturesTransformer> DescaPairFeatures(
        this TransformsCatalog catalog, string outputColumnName, string firstColumnName, string secondColumnName) =>
        catalog.EstimatorOf(new DescaPairFeaturesTransformer(outputColumnName, firstColumnName, secondColumnName));

    /// <summary>Reads image files as <see cref="ImageFile"/> does: at full depth, TIFF included, and turned upright.</summary>
    /// <remarks>
    /// Rows that name a recently read file share its image. A file that cannot be read throws <see cref="ImageFileException"/>.
    /// </remarks>
    /// <param name="catalog">The catalog of transforms.</param>
    /// <param name="outputColumnName">The new column of <see cref="GrayImage"/>. An empty path gives a missing image.</param>
    /// <param name="imageFolder">
    /// Where relative paths start, or null for the current directory. A saved model keeps its full path.
    /// </param>
    /// <param name="inputColumnName">The text column of paths; <paramref name="outputColumnName"/> if left out.</param>
    /// <param name="options">The channel and the page to read; the luminance of the first page if left out.</param>
    /// <param name="imageSize">The size that every file must have, which lets <see cref="DescaFeatures"/> feed a trainer.</param>
    public static DescaEstimator<GrayImageLoadingTransformer> LoadGrayImages(
        this TransformsCatalog catalog,
        string outputColumnName,
        string? imageFolder,
        string? inputColumnName = null,
        ImageReadOptions? options = null,
        Size? imageSize = null)
    {
        string? folder = string.IsNullOrEmpty(imageFolder) ? null
            : Directory.Exists(imageFolder) ? Path.GetFullPath(imageFolder)
            : throw new ArgumentException($"The folder '{imageFolder}' does not exist.", nameof(imageFolder));
        return catalog.EstimatorOf(new GrayImageLoadingTransformer(
            outputColumnName, folder, inputColumnName ?? outputColumnName, options ?? new ImageReadOptions(), imageSize));
    }

    private static DescaEstimator<T> EstimatorOf<T>(this TransformsCatalog catalog, T transformer)
        where T : DescaTransformer
    {
        ArgumentNullException.ThrowIfNull(catalog);
        return new(transformer);
    }
}
