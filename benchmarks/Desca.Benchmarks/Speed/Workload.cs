using Desca.Tests;

namespace Desca.Benchmarks;

/// <summary>The images that are timed.</summary>
internal static class Workload
{
    /// <summary>The size that the paper times.</summary>
    public const int Width = 463, Height = 370;

    /// <summary>A photograph, mirrored out to any size.</summary>
    public static GrayImage Image(int width = Width, int height = Height)
    {
        GrayImage photograph = ImageFile.ReadGray(Repository.SampleImage("motorcycle-left.png"));
        float[] pixels = new float[width * height];
        for (int i = 0; i < pixels.Length; i++)
        {
            pixels[i] = photograph[Grid.Mirror(i % width, photograph.Width), Grid.Mirror(i / width, photograph.Height)];
        }

        return new GrayImage(width, height, pixels);
    }
}
