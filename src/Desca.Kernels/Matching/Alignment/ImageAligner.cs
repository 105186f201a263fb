using System.Drawing;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>Finds the map that takes a moving image onto a fixed one that need not look like it.</summary>
/// <remarks>
/// The images may differ in size, by a shift of 40 % of the width, by a turn of 15° and by a scale of 0.7 to 1.4.
/// </remarks>
public sealed class ImageAligner() : Matcher(DescaOptions.Extended)
{
    private const int MaxPixels = 120_000_000;
    private const int LeastSide = 64;
    private const int LeastCoarseSide = 48;
    private const double CoarseSide = 170;
    private const double InlierDistance = 2;

    /// <summary>A level with fewer inliers than this is finer than the images have anything in common.</summary>
    private const double LeastUsefulShare = 0.2;

    /// <summary>The kind of map to fit.</summary>
    public AlignmentModel Model { get; init; }

    /// <summary>Aligns two images of any sizes from 64×64 to 120 megapixels.</summary>
    /// <param name="fixedImage">The image that stays.</param>
    /// <param name="movingImage">The image that is mapped onto it.</param>
    /// <param name="progress">Told the fraction that is done, from any thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The alignment, or <see langword="null"/> if no map has more support than unrelated images can give.</returns>
    /// <exception cref="ArgumentException">A size is past a limit.</exception>
    public AlignmentResult? Align(
        GrayImage fixedImage,
        GrayImage movingImage,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        OptionCheck.Defined(Model);
        CheckSize(fixedImage);
        CheckSize(movingImage);
        if (Model == AlignmentModel.Flow)
        {
            CheckPixelLimit(fixedImage, FlowMatcher.MaxPixels, "Alignment by flow");
        }

        var job = new Job(MaxThreads, progress, cancellationToken);
        double fitted = Model == AlignmentModel.Flow ? 0.4 : 1;

        // An outline that only one image has may be a coast on a map. It can mislead only if both have one.
        (Surround? Fixed, Surround? Moving) shared =
            Surround.Of(fixedImage) is { } first && Surround.Of(movingImage) is { } second ? (first, second) : default;
        ImagePyramid fixedLevels = new(fixedImage, shared.Fixed, job.Quiet);
        ImagePyramid movingLevels = new(movingImage, shared.Moving, job.Quiet);
        if (Fit(fixedLevels, movingLevels, job.Part(0, fitted)) is not { } consensus)
        {
            return null;
        }

        FlowField? flow = Model == AlignmentModel.Flow
            ? FlowOnTop(fixedImage, movingImage, consensus.Transform, job.Part(fitted, 1))
            : null;
        job.Report(1);
        return new AlignmentResult(
            consensus, flow, new Size(fixedImage.Width, fixedImage.Height), new Size(movingImage.Width, movingImage.Height));
    }

    private static void CheckSize(GrayImage image, [CallerArgumentExpression(nameof(image))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(image, name);
        CheckPixelLimit(image, MaxPixels, "Alignment");
        if (Math.Min(image.Width, image.Height) < LeastSide)
        {
            throw OptionCheck.Invalid(
                $"Alignment needs at least {LeastSide}×{LeastSide} pixels, but an image is {image.Width}×{image.Height}.");
        }
    }

    private Consensus? Fit(ImagePyramid fixedImage, ImagePyramid moving, Job job)
    {
        DescaExtractor extractor = CreateExtractor();
        var local = new LocalSearch(extractor, fixedImage, moving);
        AlignmentModel roughModel = Model == AlignmentModel.Translation ? Model : AlignmentModel.Affine;

        // Images of very different sizes are either a part and its whole, or one scene at two resolutions.
        double sizeRatio = fixedImage.Side / moving.Side;
        double[] scales = Model != AlignmentModel.Translation && sizeRatio is < 0.85 or > 1.18 ? [1, sizeRatio] : [1];
        foreach ((int attempt, double scale) in scales.Index())
        {
            (double smaller, double larger) =
                (Math.Min(fixedImage.Side, scale * moving.Side), Math.Max(fixedImage.Side, scale * moving.Side));
            double shrink = Math.Max(Math.Max(smaller / CoarseSide, larger / (4 * CoarseSide)), scale);
            Job part = job.Part(0.3 * attempt, 0.3 * (attempt + 1));
            Homography[] starts = smaller / shrink < LeastCoarseSide
                ? []
                : CoarseSearch.Run(extractor, fixedImage, moving, roughModel, scale, shrink, part);
            Consensus? best = starts.Take(3).Select(start =>
            {
                LocalMatches matches = local.Match(start, shrink, 12, job.Quiet);
                return matches.Agreeing(
                    TransformFit.Search(matches.Found, roughModel, start, 2.5 * shrink), InlierDistance * shrink);
            }).MaxBy(consensus => consensus.Inliers.Length);
            if (best is not null && Refine(local, best.Transform, shrink, Math.Max(scale, 1), job.Part(0.6, 1)) is { } refined)
            {
                return refined;
            }
        }

        return null;
    }

    /// <summary>Checks the transform against chance, then doubles the resolution for as long as that helps.</summary>
    private Consensus? Refine(LocalSearch local, Homography transform, double shrink, double finest, Job job)
    {
        Consensus? best = null;
        int levels = (int)Math.Ceiling(Math.Log2(Math.Max(shrink / finest, 1))) + 1;
        for (int level = 0; level < levels; level++, shrink = Math.Max(shrink / 2, finest))
        {
            LocalMatches matches = local.Match(transform, shrink, 24, job.Part((double)level / levels, (level + 1.0) / levels));
            transform = TransformFit.Refine(matches.Found, Model, transform, 6 * shrink);
            transform = TransformFit.Refine(matches.Found, Model, transform, 3 * shrink, rounds: 8);
            Consensus consensus = matches.Agreeing(transform, InlierDistance * shrink);
            if (consensus.Share < (level == 0 ? matches.ChanceShare : LeastUsefulShare))
            {
                break;
            }

            best = consensus;
        }

        return best;
    }

    private FlowField FlowOnTop(GrayImage fixedImage, GrayImage moving, Homography transform, Job job)
    {
        (int width, Homography toMoving) = (fixedImage.Width, transform.Invert());
        GrayImage warped = new ImagePyramid(moving, null, job.Quiet).View(toMoving, width, fixedImage.Height, job.Quiet);
        Vector2[] vectors = new FlowMatcher { MaxThreads = MaxThreads }.Match(fixedImage, warped, job).Flow.Vectors.ToArray();
        for (int i = 0; i < vectors.Length; i++)
        {
            var pixel = new Vector2(i % width, i / width);
            vectors[i] = toMoving.Apply(pixel + vectors[i]) - pixel;
        }

        return new FlowField(width, fixedImage.Height, vectors);
    }
}
