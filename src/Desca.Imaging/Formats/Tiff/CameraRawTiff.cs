using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>Recognises the raw formats that are TIFF files, such as DNG and NEF, whose first page is a preview.</summary>
internal static class CameraRawTiff
{
    private const TiffTag DngVersion = (TiffTag)50706;
    private const int ColorFilterArray = 32803, LinearRaw = 34892;

    /// <remarks>A DNG tag alone does not decide it: multispectral cameras put them into ordinary TIFF files.</remarks>
    public static bool Is(TiffDirectory first) =>
        HoldsSensorData(first) || first.Children.Any(HoldsSensorData) || (first.IsReduced && first.Find(DngVersion) is not null);

    private static bool HoldsSensorData(TiffDirectory directory) =>
        directory.Number(TiffTag.PHOTOMETRIC, 0) is ColorFilterArray or LinearRaw;
}
