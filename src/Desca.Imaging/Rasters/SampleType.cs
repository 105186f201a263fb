using System.Diagnostics.CodeAnalysis;

namespace Desca;

/// <summary>The number type that holds one channel of one pixel.</summary>
[SuppressMessage("Naming", "CA1720:Identifier contains type name", Justification = "The members do name types.")]
public enum SampleType
{
    /// <summary>Unsigned, up to 8 bits.</summary>
    UInt8,

    /// <summary>Unsigned, 9 to 16 bits.</summary>
    UInt16,

    /// <summary>Unsigned, 17 to 32 bits.</summary>
    UInt32,

    /// <summary>Unsigned, 33 to 64 bits.</summary>
    UInt64,

    /// <summary>Signed, up to 8 bits.</summary>
    Int8,

    /// <summary>Signed, 9 to 16 bits.</summary>
    Int16,

    /// <summary>Signed, 17 to 32 bits.</summary>
    Int32,

    /// <summary>Signed, 33 to 64 bits.</summary>
    Int64,

    /// <summary>Floating point, up to 32 bits.</summary>
    Float32,

    /// <summary>Floating point, 64 bits.</summary>
    Float64,
}
