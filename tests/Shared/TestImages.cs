namespace Desca.Tests;

/// <summary>Seeded synthetic images.</summary>
internal static class TestImages
{
    public static GrayImage From(int width, int height, Func<int, int, float> pixel) =>
        new(width, height, [.. Enumerable.Range(0, width * height).Select(i => pixel(i % width, i / width))]);

    public static GrayImage Map(this GrayImage image, Func<float, float> map) =>
        From(image.Width, image.Height, (x, y) => map(image[x, y]));

    /// <summary>
    /// Detail at several scales, in 0 to 1, defined at every real position so that it can be shifted or warped exactly.
    /// </summary>
    public static Func<double, double, float> Scene(int seed)
    {
        var random = new Random(seed);
        var waves = Enumerable.Range(0, 32).Select(_ =>
        {
            double frequency = 0.05 * Math.Pow(30, random.NextDouble());
            (double sin, double cos) = Math.SinCos(Math.Tau * random.NextDouble());
            return (X: frequency * cos, Y: frequency * sin, Phase: Math.Tau * random.NextDouble());
        }).ToArray();
        return (x, y) => (float)(0.5 + 0.5 * Math.Tanh(waves.Sum(w => Math.Sin(w.X * x + w.Y * y + w.Phase)) / 6));
    }

    public static GrayImage Textured(int width, int height, int seed = 0)
    {
        Func<double, double, float> scene = Scene(seed);
        return From(width, height, (x, y) => scene(x, y));
    }
}
