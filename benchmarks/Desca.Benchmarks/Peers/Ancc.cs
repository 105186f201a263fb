using System.Numerics.Tensors;
using OpenCvSharp;
using Rectangle = System.Drawing.Rectangle;

namespace Desca.Benchmarks;

/// <summary>
/// Adaptive normalised cross-correlation (Heo, Lee and Lee, 2011), as a descriptor. For one channel c,
/// ANCC(p, q) = Σ v_p·v_q / (|v_p|·|v_q|) with v_p(t) = w_p(t)·(c(t) − the mean of c under w_p), where w_p are bilateral weights.
/// Each channel's v, scaled to the root of its share, makes a run of the descriptor, so the nearest one has the greatest ANCC.
/// </summary>
internal sealed class Ancc
{
    private const int Radius = 15, Side = 2 * Radius + 1, Taps = Side * Side;
    private const float DistanceSigma = 14, ColourSigma = 3.8f;

    /// <summary>The log-chromaticities' share. The colours themselves have the rest, or all in a grey image.</summary>
    private const float ChromaticityShare = 0.7f;

    private static readonly float[] DistanceTerms =
    [
        .. from y in Enumerable.Range(-Radius, Side)
           from x in Enumerable.Range(-Radius, Side)
           select -(x * x + y * y) / (2 * DistanceSigma * DistanceSigma),
    ];

    private readonly int _pitch;
    private readonly float[][] _lab;
    private readonly (float[] Plane, float Share)[] _channels;

    private Ancc(Mat bytes)
    {
        using Mat padded = bytes.CopyMakeBorder(Radius, Radius, Radius, Radius, BorderTypes.Reflect101), colour = new();
        padded.ConvertTo(colour, MatType.CV_32FC3, 1 / 255.0);
        using Mat lab = colour.CvtColor(ColorConversionCodes.BGR2Lab);
        float[][] colours = Planes(colour);
        bool isGrey = colours[0].SequenceEqual(colours[1]) && colours[0].SequenceEqual(colours[2]);
        (_pitch, _lab) = (padded.Width, isGrey ? Planes(lab)[..1] : Planes(lab));
        _channels = isGrey ? [(colours[0], 1)] :
        [
            .. LogChromaticities(colours).Select(plane => (plane, ChromaticityShare / 3)),
            .. colours.Select(plane => (plane, (1 - ChromaticityShare) / 3)),
        ];
    }

    /// <summary>The ANCC of a file, in colour if it has any.</summary>
    public static Ancc Read(string path)
    {
        using Mat bytes = Cv2.ImRead(path, ImreadModes.Color);
        return new Ancc(bytes);
    }

    public static Ancc Of(GrayImage image)
    {
        using Mat grey = OpenCvDescriptors.ToMat(image), bytes = grey.CvtColor(ColorConversionCodes.GRAY2BGR);
        return new Ancc(bytes);
    }

    public float[] Describe(Rectangle region, int stride)
    {
        System.Drawing.Size grid = DescaExtractor.GetGridSize(region.Width, region.Height, stride);
        int length = _channels.Length * Taps;
        float[] values = GC.AllocateUninitializedArray<float>(grid.Width * grid.Height * length), weights = new float[Taps];
        for (int i = 0; i < grid.Width * grid.Height; i++)
        {
            int corner = (region.Y + i / grid.Width * stride) * _pitch + region.X + i % grid.Width * stride;
            Span<float> descriptor = values.AsSpan(i * length, length);
            Weigh(corner, weights, descriptor[..Taps]);
            foreach ((int index, (float[] plane, float share)) in _channels.Index())
            {
                Span<float> v = descriptor.Slice(index * Taps, Taps);
                ReadWindow(plane, corner, v);
                TensorPrimitives.AddMultiply(v, -TensorPrimitives.Dot(v, weights) / TensorPrimitives.Sum(weights), weights, v);
                TensorPrimitives.Multiply(v, MathF.Sqrt(share) / Math.Max(TensorPrimitives.Norm(v), 1e-6f), v);
            }
        }

        return values;
    }

    /// <summary>w(t) = exp(−|t − p|² / 2σd² − |Lab(t) − Lab(p)|² / 2σs²).</summary>
    private void Weigh(int corner, Span<float> weights, Span<float> window)
    {
        weights.Clear();
        foreach (float[] plane in _lab)
        {
            ReadWindow(plane, corner, window);
            TensorPrimitives.MultiplyAdd(window, window, weights, weights);
        }

        // Weights far below this would only make slow denormals.
        TensorPrimitives.MultiplyAdd(weights, -1 / (2 * ColourSigma * ColourSigma), DistanceTerms, weights);
        TensorPrimitives.Max(weights, -20, weights);
        TensorPrimitives.Exp(weights, weights);
    }

    /// <summary>The window whose top left pixel is <paramref name="corner"/>, less its centre's value.</summary>
    private void ReadWindow(float[] plane, int corner, Span<float> window)
    {
        for (int row = 0; row < Side; row++)
        {
            plane.AsSpan(corner + row * _pitch, Side).CopyTo(window[(row * Side)..]);
        }

        TensorPrimitives.Subtract(window, window[Taps / 2], window);
    }

    /// <summary>Each colour's logarithm less the mean of the three, which cancels the brightness of the light.</summary>
    private static IEnumerable<float[]> LogChromaticities(float[][] colours)
    {
        float[][] logs = Array.ConvertAll(colours, plane => Array.ConvertAll(plane, value => MathF.Log(value + 1 / 255f)));
        return logs.Select(plane => plane.Select((log, i) => log - (logs[0][i] + logs[1][i] + logs[2][i]) / 3).ToArray());
    }

    private static float[][] Planes(Mat image) => Array.ConvertAll(image.Split(), channel =>
    {
        using (channel)
        {
            channel.GetArray(out float[] plane);
            return plane;
        }
    });
}
