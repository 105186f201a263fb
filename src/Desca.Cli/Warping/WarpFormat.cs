namespace Desca.Cli;

/// <summary>The formats that --format offers for a folder of warped images, each named by its extension.</summary>
internal enum WarpFormat
{
    Tif,
    Png,
    Jpg,
}
