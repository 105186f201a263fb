using System.Diagnostics;
using System.Drawing;
using System.Runtime.InteropServices;

namespace Desca.Benchmarks;

/// <summary>DAISY (Tola, Lepetit and Fua, 2010) from scikit-image, in the Python that the variable PYTHON names.</summary>
internal sealed class Daisy : IDisposable
{
    /// <summary>Eight orientations at the centre and at eight points on each of three rings.</summary>
    private const int Length = 8 * (1 + 3 * 8);

    private readonly Process _python = Process.Start(new ProcessStartInfo(
        Environment.GetEnvironmentVariable("PYTHON") ?? "python3", [Path.Join(AppContext.BaseDirectory, "Peers", "daisy.py")])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
    })!;

    public float[] Describe(GrayImage image, Rectangle region, int stride)
    {
        Size grid = DescaExtractor.GetGridSize(region.Width, region.Height, stride);
        float[] values = new float[grid.Width * grid.Height * Length];
        try
        {
            Stream request = _python.StandardInput.BaseStream;
            request.Write(
                MemoryMarshal.AsBytes([image.Width, image.Height, region.X, region.Y, region.Width, region.Height, stride]));
            request.Write(MemoryMarshal.AsBytes(image.Pixels));
            request.Flush();
            _python.StandardOutput.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }
        catch (IOException failure)
        {
            throw new InvalidOperationException(
                "DAISY needs a Python with scikit-image, such as python3-skimage. Name it in PYTHON.", failure);
        }
    }

    public void Dispose()
    {
        _python.Kill();
        _python.Dispose();
    }
}
