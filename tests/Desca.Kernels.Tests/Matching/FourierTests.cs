using System.Drawing;
using System.Numerics;

namespace Desca.Tests;

public class FourierTests
{
    [Theory]
    [InlineData(16, 48)]
    [InlineData(80, 32)]
    [InlineData(144, 240)]
    public unsafe void TheSpectrumIsThatOfTheDefinition(int width, int height)
    {
        var random = new Random(0);
        float[] Noise() => [.. Enumerable.Range(0, width * height).Select(_ => random.NextSingle() - 0.5f)];
        (float[] real, float[] imaginary) = (Noise(), Noise());
        using var scratch = new Scratch();
        var plane = new ComplexPlane<Simd128>(new Size(width, height), scratch);
        plane.Load(new Rectangle(0, 0, width, height), real, imaginary);

        new Fourier<Simd128>(new Size(width, height), scratch).ToSpectrum(plane);

        for (int trial = 0; trial < 20; trial++)
        {
            (int u, int v) = (random.Next(width), random.Next(height));
            Complex expected = Enumerable.Range(0, width * height).Aggregate(Complex.Zero, (sum, i) => sum
                + new Complex(real[i], imaginary[i])
                * Complex.FromPolarCoordinates(
                    1, -Math.Tau * ((double)(i % width) * u / width + (double)(i / width) * v / height)));

            // The spectrum is transposed, so v picks the strip and the lane, and u the row.
            float* found = (float*)(plane.Vectors + 2 * (v / 4 * width + u)) + v % 4;
            Assert.InRange((new Complex(found[0], found[4]) - expected).Magnitude, 0, 1e-3);
        }
    }
}
