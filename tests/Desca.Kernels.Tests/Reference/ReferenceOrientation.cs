using System.Numerics;
using static Desca.Tests.ReferencePatches;
using Pixel = (int X, int Y);

namespace Desca.Tests;

/// <summary>The orientation field in float64, straight from its definition.</summary>
internal sealed class ReferenceOrientation
{
    private readonly Func<Pixel, double> _real;
    private readonly Func<Pixel, double> _imaginary;

    public ReferenceOrientation(GrayImage image, OrientationScale scale)
    {
        Func<Pixel, double> f = Blurred(scale.PreBlur, new ReferencePatches(image, DescaOptions.Paper).F);
        Func<Pixel, double> gx = Scharr(f, along: (1, 0), across: (0, 1)), gy = Scharr(f, along: (0, 1), across: (1, 0));
        Func<Pixel, double> energy = Blurred(scale.Window, p => Square(gx(p)) + Square(gy(p)));
        Func<Pixel, double> neighbourhood = Blurred(scale.FloorSigma, energy);

        Func<Pixel, double> Part(Func<Complex, double> part)
        {
            Func<Pixel, double> z = Blurred(scale.Window, p => part(new Complex(gx(p), gy(p)) * new Complex(gx(p), gy(p))));
            Func<Pixel, double> t = Cached(p => z(p) / (energy(p) + scale.FloorShare * neighbourhood(p) + 1e-24));
            Func<Pixel, double> mean = Blurred(scale.MeanSigma, t);
            return scale.MeanSigma > 0 ? p => t(p) - mean(p) : t;
        }

        (_real, _imaginary) = (Part(z => z.Real), Part(z => z.Imaginary));
    }

    public Complex At(Pixel p) => new(_real(p), _imaginary(p));

    private static Func<Pixel, double> Blurred(double sigma, Func<Pixel, double> plane)
    {
        Func<Pixel, double> known = Cached(plane);
        return sigma > 0 ? Cached(p => Gaussian(sigma, p, known)) : known;
    }

    private static Func<Pixel, double> Scharr(Func<Pixel, double> f, Pixel along, Pixel across)
    {
        double Change(Pixel p) => f(Add(p, along)) - f(Add(p, along, -1));
        return Cached(p => (3 * Change(Add(p, across, -1)) + 10 * Change(p) + 3 * Change(Add(p, across))) / 32);
    }
}
