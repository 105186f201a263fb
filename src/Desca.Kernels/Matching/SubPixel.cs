namespace Desca;

/// <summary>Finds a minimum between whole pixels.</summary>
internal static class SubPixel
{
    /// <summary>
    /// The vertex of the parabola through three costs, from the middle one, within ±½; 0 if they show no valley.
    /// </summary>
    public static float Offset(float before, float at, float after)
    {
        float curvature = before + after - 2 * at;
        return curvature > 0 && float.IsFinite(curvature) ? Math.Clamp((before - after) / (2 * curvature), -0.5f, 0.5f) : 0;
    }
}
