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

    /// <summary>
    /// Turns two images into a stream of rows: the best few candidate matches in the second for each sampled point of the first.
    /// </summary>
    /// <remarks>
    /// <para>
    /// Each row gets the two points, <c>XA</c>, <c>YA</c>, <c>XB</c> and <c>YB</c>; the <c>Distance</c> between their
    /// descriptors; the candidate's <c>Rank</c>, from 1; the <c>Ratio</c> of its distance to that of its best rival; and its
    /// <c>Support</c>, the share of the sampled points around it whose nearest candidates move the same way. These are
    /// <c>Single</c>. The Boolean <c>IsMutual</c> says whether the search from B back into the first image leads to A.
    /// </para>
    /// <para>
    /// A missing image gives no rows, and nor does a point that holds no data or lies in a flat area. The other columns repeat
    /// on each row. A prediction engine cannot run this transform.
    /// </para>
    /// </remarks>
    /// <param name="catalog">The catalog of transforms.</param>
    /// <param name="outputColumnName">
    /// The new column, <c>Vector&lt;Single, 2L + 1&gt;</c>: what <see cref="DescaPairFeatures"/> gives for the two points.
    /// </param>
    /// <param name="firstColumnName">The image column whose points are sought.</param>
    /// <param name="secondColumnName">The image column that is searched.</param>
    /// <param name="options">The descriptor and its settings; <see cref="DescaOptions.Default"/> if left out.</param>
    /// <param name="search">The points, the search radius and the number of candidates.</param>
    /// <param name="truthColumnName">
    /// A vector column of <c>Double</c> or <c>Single</c> with the known geometry: the 3×3 matrix that takes the second image to
    /// the first, or for each pixel of the first, its disparity or the x and y of its flow. Only fitting needs it to exist.
    /// Points at which it is NaN or infinite give no rows.
    /// </param>
    /// <param name="labelColumnName">
    /// With a truth, the new Boolean column that says whether a candidate is right. It is false where the truth is absent.
    /// </param>
    public static DescaEstimator<DescaMatchesTransformer> DescaMatches(
        this TransformsCatalog catalog,
        string outputColumnName,
        string firstColumnName,
        string secondColumnName,
        DescriptorOptions? options = null,
        MatchSearchOptions? search = null,
        string? truthColumnName = null,
        string labelColumnName = "Label") =>
        catalog.EstimatorOf(new DescaMatchesTransformer(
            new(outputColumnName, firstColumnName, secondColumnName, truthColumnName, labelColumnName),
            new DescaExtractor(options), search ?? MatchSearchOptions.Default));

    /// <summary>Brings each row's moving image onto the pixels of its fixed image, which need not look like it.</summary>
    /// <remarks>A pair that cannot be aligned gives a missing image and a matrix of NaN, and no exception.</remarks>
    /// <param name="catalog">The catalog of transforms.</param>
    /// <param name="outputColumnName">
    /// The new column of <see cref="GrayImage"/>, with the fixed image's size. It is NaN where the moving image does not reach.
    /// </param>
    /// <param name="fixedColumnName">The image column that stays.</param>
    /// <param name="movingColumnName">The image column that is mapped onto it.</param>
    /// <param name="aligner">The kind of transform and the limits of the search; a new aligner's if left out.</param>
    /// <param name="transformColumnName">
    /// The new column, <c>Vector&lt;Double, 3, 3&gt;</c>, of the matrix that takes moving (x, y, 1) to fixed.
    /// </param>
    /// <param name="scoreColumnName">
    /// The new <c>Single</c> column of <see cref="AlignmentReport.Score"/>, which is higher for a better fit. A refused pair has
    /// one too, and a missing image gives NaN.
    /// </param>
    public static DescaEstimator<ImageAligningTransformer> AlignImages(
        this TransformsCatalog catalog,
        string outputColumnName,
        string fixedColumnName,
        string movingColumnName,
        ImageAligner? aligner = null,
        string transformColumnName = "Transform",
        string scoreColumnName = "AlignmentScore") =>
        catalog.EstimatorOf(new ImageAligningTransformer(
            new(outputColumnName, fixedColumnName, movingColumnName, transformColumnName, scoreColumnName), aligner ?? new()));

    /// <summary>Reads image files as <see cref="ImageFile"/> does: at full depth, TIFF included, and turned upright.</summary>
    /// <remarks>
    /// Rows that name a recently read file share its image. A file that cannot be read throws <see cref="ImageFileException"/>.
    /// A fitted model also takes rows whose input column is absent or empty, if a column named
    /// <paramref name="outputColumnName"/> holds the bytes of a file or the image itself.
    /// </remarks>
    /// <param name="catalog">The catalog of transforms.</param>
    /// <param name="outputColumnName">The new column of <see cref="GrayImage"/>. An empty input gives a missing image.</param>
    /// <param name="imageFolder">
    /// Where relative paths start, or null for the current directory. A saved model keeps its full path.
    /// </param>
    /// <param name="inputColumnName">
    /// The column of paths, as text, or of the files' bytes; <paramref name="outputColumnName"/> if left out.
    /// </param>
    /// <param name="options">The channel and the page to read, and the most pixels to accept.</param>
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
            : RealPath.IsFolder(imageFolder) ? Path.GetFullPath(RealPath.WithoutParentSteps(imageFolder))
            : throw new ArgumentException($"The folder '{imageFolder}' does not exist.", nameof(imageFolder));
        return catalog.EstimatorOf(new GrayImageLoadingTransformer(
            outputColumnName, folder, inputColumnName ?? outputColumnName, options ?? ImageReadOptions.Default, imageSize));
    }

    /// <summary>Brings images to one size at full depth, as <see cref="GrayImage.Resize"/> does.</summary>
    /// <param name="catalog">The catalog of transforms.</param>
    /// <param name="outputColumnName">
    /// The new column of <see cref="GrayImage"/>. Its type has the size, which lets <see cref="DescaFeatures"/> feed a trainer.
    /// A missing image stays missing.
    /// </param>
    /// <param name="width">The new number of columns.</param>
    /// <param name="height">The new number of rows.</param>
    /// <param name="inputColumnName">The image column; <paramref name="outputColumnName"/> if left out.</param>
    /// <param name="fit">What to do if the proportions differ. By default the whole image is stretched.</param>
    public static DescaEstimator<GrayImageResizingTransformer> ResizeGrayImages(
        this TransformsCatalog catalog,
        string outputColumnName,
        int width,
        int height,
        string? inputColumnName = null,
        ResizeFit fit = ResizeFit.Fill) =>
        catalog.EstimatorOf(new GrayImageResizingTransformer(
            outputColumnName, inputColumnName ?? outputColumnName, width, height, fit));

    /// <summary>
    /// Describes the inputs of a trainer, so that <c>ConvertToOnnx</c> can export it without the image stages before it.
    /// </summary>
    /// <param name="catalog">The catalog of data operations.</param>
    /// <param name="data">Data that has the columns, such as the model's output. No row is read.</param>
    /// <param name="columnNames">The columns that become inputs of the graph. Each vector becomes one-dimensional.</param>
    /// <returns>A view without rows, to pass to <c>ConvertToOnnx</c> as its input data.</returns>
    public static IDataView OnnxInputs(this DataOperationsCatalog catalog, IDataView data, params string[] columnNames)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(columnNames);
        return OnnxCut.At(data.Schema, columnNames);
    }

    private static DescaEstimator<T> EstimatorOf<T>(this TransformsCatalog catalog, T transformer)
        where T : DescaTransformer
    {
        ArgumentNullException.ThrowIfNull(catalog);
        return new(transformer);
    }
}
