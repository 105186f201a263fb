namespace Desca;

/// <summary>Facts about each <see cref="SampleType"/>.</summary>
internal static class SampleTypes
{
    public static int Bytes(this SampleType type) => type switch
    {
        SampleType.UInt8 or SampleType.Int8 => 1,
        SampleType.UInt16 or SampleType.Int16 => 2,
        SampleType.UInt32 or SampleType.Int32 or SampleType.Float32 => 4,
        _ => 8,
    };

    public static bool IsFloat(this SampleType type) => type is SampleType.Float32 or SampleType.Float64;

    public static bool IsSigned(this SampleType type) =>
        type is SampleType.Int8 or SampleType.Int16 or SampleType.Int32 or SampleType.Int64;

    /// <summary>The value that stands for white when <paramref name="bits"/> of the type are in use.</summary>
    public static double White(this SampleType type, int bits) =>
        type.IsFloat() ? 1 : Math.Max(1, Math.ScaleB(1, type.IsSigned() ? bits - 1 : bits) - 1);

    public static double White(this SampleType type) => type.White(8 * type.Bytes());

    /// <summary>Whether a sample can be <paramref name="value"/>, given the <paramref name="white"/> of its plane.</summary>
    public static bool Holds(this SampleType type, double value, double white) =>
        type.IsFloat() || (double.IsInteger(value) && value <= white && value >= (type.IsSigned() ? -white - 1 : 0));

    /// <summary>The smallest type that holds the numbers of both, or else the widest float.</summary>
    public static SampleType Common(SampleType a, SampleType b)
    {
        static bool Covers(SampleType wide, SampleType narrow) => wide.Bytes() <= narrow.Bytes() ? wide == narrow
            : narrow.IsFloat() ? wide.IsFloat()
            : wide.IsFloat() || wide.IsSigned() || !narrow.IsSigned();
        return Enum.GetValues<SampleType>().OrderBy(Bytes)
            .FirstOrDefault(type => Covers(type, a) && Covers(type, b), SampleType.Float64);
    }

    public static string Describe(this SampleType type) =>
        $"{8 * type.Bytes()}-bit{(type.IsFloat() ? " float" : type.IsSigned() ? " signed" : "")}";
}
