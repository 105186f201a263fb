namespace Desca;

/// <summary>The range of an image without its outliers.</summary>
internal static class UsualRange
{
    private const int MostSamples = 50_000;

    /// <summary>The 2nd and the 98th percentile of a sample of the finite pixels, or zeros if it has none.</summary>
    public static (float Low, float High) Of(ReadOnlySpan<float> pixels)
    {
        // An odd step does not fall on the same few columns of the usual widths.
        int step = pixels.Length / MostSamples | 1;
        var sample = new List<float>();
        for (int i = 0; i < pixels.Length; i += step)
        {
            if (float.IsFinite(pixels[i]))
            {
                sample.Add(pixels[i]);
            }
        }

        sample.Sort();
        return sample.Count > 0 ? (sample[sample.Count / 50], sample[^(sample.Count / 50 + 1)]) : default;
    }
}
