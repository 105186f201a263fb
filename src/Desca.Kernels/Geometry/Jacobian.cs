namespace Desca;

/// <summary>The linear part of a map at one point.</summary>
internal readonly record struct Jacobian(double M11, double M12, double M21, double M22)
{
    public bool IsMirrored => Determinant < 0;

    /// <summary>The square root of the factor by which areas grow.</summary>
    public double Scale => Math.Sqrt(Math.Abs(Determinant));

    /// <summary>The turn, from −180 to 180. In a mirrored map, it is the turn that follows a swap of left and right.</summary>
    public double Degrees => double.RadiansToDegrees(
        IsMirrored ? Math.Atan2(-M21 - M12, M22 - M11) : Math.Atan2(M21 - M12, M11 + M22));

    /// <summary>The ratio of the axes of the ellipse that a circle becomes: 1 or more.</summary>
    public double Stretch
    {
        get
        {
            (double turning, double mirroring) = (double.Hypot(M11 + M22, M21 - M12), double.Hypot(M11 - M22, M21 + M12));
            return (turning + mirroring) / Math.Abs(turning - mirroring);
        }
    }

    private double Determinant => M11 * M22 - M12 * M21;
}
