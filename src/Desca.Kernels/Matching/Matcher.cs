namespace Desca;

/// <summary>What <see cref="StereoMatcher"/>, <see cref="FlowMatcher"/> and <see cref="ImageAligner"/> share.</summary>
/// <remarks>
/// Matchers are immutable and safe to share between threads. Their results do not depend on the number of threads.
/// </remarks>
public abstract class Matcher
{
    private readonly DescriptorOptions _ownDescriptor;

    private protected Matcher(DescriptorOptions descriptor) => _ownDescriptor = descriptor;

    /// <summary>The descriptor that is matched. Each matcher starts with the one that works best for its task.</summary>
    public DescriptorOptions Descriptor
    {
        get => ChosenDescriptor ?? _ownDescriptor;
        init => ChosenDescriptor = value ?? throw new ArgumentNullException(nameof(value));
    }

    /// <summary>The most threads that one call uses; by default, one for each core.</summary>
    public int MaxThreads
    {
        get;
        init => field = OptionCheck.Threads(value);
    } = Environment.ProcessorCount;

    /// <summary>The descriptor that the user set, if any.</summary>
    internal DescriptorOptions? ChosenDescriptor { get; init; }

    /// <summary>How many principal components stereo and flow keep. The benchmarks raise it, to see what they lose.</summary>
    internal int Components { get; init; } = 32;

    private protected DescaExtractor CreateExtractor() => new(Descriptor) { MaxThreads = MaxThreads };

    private protected static void CheckPixelLimit(GrayImage image, int limit, string task)
    {
        if (image.Pixels.Length > limit)
        {
            throw OptionCheck.Invalid(
                $"{task} takes up to {limit / 1e6} megapixels, but an image is {image.Width}×{image.Height}. Shrink or crop it.");
        }
    }
}
