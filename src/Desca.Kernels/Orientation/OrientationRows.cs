using System.Drawing;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>Computes the orientation field of one image, a rectangle at a time and row by row. Each thread has its own.</summary>
/// <remarks>No sum runs from one pixel to the next, so a pixel gets the same bits in whichever rectangle it falls.</remarks>
internal sealed unsafe class OrientationRows<TV>
    where TV : unmanaged, ISimd<TV>
{
    /// <summary>Makes a flat area 0 rather than 0/0.</summary>
    private const float TinyFloor = 1e-30f;

    private readonly GrayImage _image;
    private readonly float _floorShare;
    private readonly GaussianKernel _preBlur;
    private readonly GaussianKernel _window;
    private readonly GaussianKernel _neighbourhood;
    private readonly GaussianKernel _mean;

    // Each of these is computed from the one before it.
    private readonly RollingRows _pixels;
    private readonly RollingRows _gradients;
    private readonly RollingRows _products;
    private readonly RollingRows _tensors;
    private readonly RollingRows _orientations;

    public OrientationRows(GrayImage image, OrientationScale scale)
    {
        (_image, _floorShare) = (image, (float)scale.FloorShare);
        _preBlur = new GaussianKernel(scale.PreBlur);
        _window = new GaussianKernel(scale.Window);
        _neighbourhood = new GaussianKernel(scale.FloorSigma);
        _mean = new GaussianKernel(scale.MeanSigma);
        _pixels = new RollingRows(planes: 1, reach: 1, ReadPixels);
        _gradients = new RollingRows(planes: 2, _preBlur.Radius, Differentiate);
        _products = new RollingRows(planes: 3, _window.Radius, SquareGradients);
        _tensors = new RollingRows(planes: 3, _neighbourhood.Radius, SumOverWindow);
        _orientations = new RollingRows(planes: 2, _mean.Radius, Normalise);
    }

    /// <summary>Starts on a rectangle, which may reach outside the image.</summary>
    public void Begin(Rectangle area, Scratch scratch)
    {
        _orientations.Begin(area, scratch);
        _tensors.Begin(_orientations.Area, scratch);
        _products.Begin(_tensors.Area, scratch);
        _gradients.Begin(_products.Area, scratch);
        _pixels.Begin(_gradients.Area, scratch);
    }

    /// <summary>
    /// Writes row y of the field, t − G(t): the real parts, and the imaginary ones <paramref name="pitch"/> floats later.
    /// Rows come from the top, and may be skipped.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ComputeRow(int y, int width, float* destination, int pitch)
    {
        if (_mean.Radius == 0)
        {
            Normalise(y, width, destination, pitch);
            return;
        }

        _orientations.Smooth<TV>(_mean, y, count: 2, destination, pitch);
        float* real = *_orientations.Around(y) + _mean.Radius, imaginary = real + _orientations.Pitch;
        for (nint x = 0; x < width; x += TV.Lanes)
        {
            TV.Store(TV.Load(real + x) - TV.Load(destination + x), destination + x);
            TV.Store(TV.Load(imaginary + x) - TV.Load(destination + pitch + x), destination + pitch + x);
        }
    }

    private void ReadPixels(int y, int width, float* destination, int pitch) =>
        ScaledRows.Read(_image, _pixels.Area.Left, y, new Span<float>(destination, width));

    /// <summary>Scharr's derivatives. They come before the blur, which would round away detail on a large offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate(int y, int width, float* destination, int pitch)
    {
        float** rows = _pixels.Around(y);
        float* above = rows[-1], level = rows[0], below = rows[1];
        TV side = TV.All(3 / 32f), middle = TV.All(10 / 32f);
        for (nint x = 0; x < width; x += TV.Lanes)
        {
            TV falling = TV.Load(below + x + 2) - TV.Load(above + x), rising = TV.Load(above + x + 2) - TV.Load(below + x);
            TV across = TV.Load(level + x + 2) - TV.Load(level + x), down = TV.Load(below + x + 1) - TV.Load(above + x + 1);
            TV.Store(TV.MultiplyAdd(falling + rising, side, across * middle), destination + x);
            TV.Store(TV.MultiplyAdd(falling - rising, side, down * middle), destination + pitch + x);
        }
    }

    /// <summary>gx² + gy², then the real and imaginary parts of (gx + i·gy)², of the blurred derivatives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SquareGradients(int y, int width, float* destination, int pitch)
    {
        if (_preBlur.Radius == 0)
        {
            Differentiate(y, width, destination, pitch);
        }
        else
        {
            _gradients.Smooth<TV>(_preBlur, y, count: 2, destination, pitch);
        }

        for (float* at = destination; at < destination + width; at += TV.Lanes)
        {
            TV gx = TV.Load(at), gy = TV.Load(at + pitch);
            TV.Store(gx * gx + gy * gy, at);
            TV.Store(gx * gx - gy * gy, at + pitch);
            TV.Store((gx + gx) * gy, at + 2 * pitch);
        }
    }

    /// <summary>The structure tensor, as its trace m and its traceless part z.</summary>
    private void SumOverWindow(int y, int width, float* destination, int pitch) =>
        _products.Smooth<TV>(_window, y, count: 3, destination, pitch);

    /// <summary>t = z / (m + share·G(m)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Normalise(int y, int width, float* destination, int pitch)
    {
        _tensors.Smooth<TV>(_neighbourhood, y, count: 1, destination, pitch);
        float* trace = *_tensors.Around(y) + _neighbourhood.Radius;
        float* real = trace + _tensors.Pitch, imaginary = real + _tensors.Pitch;
        TV share = TV.All(_floorShare);
        for (nint x = 0; x < width; x += TV.Lanes)
        {
            TV inverse = TV.All(1) / (TV.Load(trace + x) + TV.MultiplyAdd(TV.Load(destination + x), share, TV.All(TinyFloor)));
            TV.Store(TV.Load(real + x) * inverse, destination + x);
            TV.Store(TV.Load(imaginary + x) * inverse, destination + pitch + x);
        }
    }
}
