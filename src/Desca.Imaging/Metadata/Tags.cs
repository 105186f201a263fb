using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>The tags that LibTiff has no names for.</summary>
internal static class Tags
{
    public const TiffTag ModelPixelScale = (TiffTag)33550, ModelTiepoint = (TiffTag)33922, ModelTransformation = (TiffTag)34264;
    public const TiffTag GeoKeyDirectory = (TiffTag)34735, GeoDoubleParams = (TiffTag)34736, GeoAsciiParams = (TiffTag)34737;
    public const TiffTag GdalMetadata = (TiffTag)42112, RpcCoefficients = (TiffTag)50844;
    public const TiffTag ImageJByteCounts = (TiffTag)50838, ImageJMetadata = (TiffTag)50839;
    public const TiffTag MicaSenseKeys = (TiffTag)48020, MicaSenseDoubles = (TiffTag)48021, MicaSenseTexts = (TiffTag)48022;
    public const TiffTag ExifInteroperability = (TiffTag)40965;
}
