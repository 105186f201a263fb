using System.Drawing;

namespace Desca;

/// <summary>Warps image files into files that other programs can use in their place.</summary>
/// <remarks>
/// Geometry comes from the warp's <see cref="ImageGrid"/>: georeferencing, pixel size, orientation and lens calibration.
/// What describes the pixels comes from the moving file: sample type, pages, channel names, no-data, EXIF and XMP.
/// Every method throws <see cref="ImageFileException"/> if a file cannot be read or written, and then leaves the output as it
/// was.
/// </remarks>
public static class WarpedFile
{
    /// <summary>Writes a warped file in the format that the extension names. TIFF holds the most.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="input">The file to warp, and how.</param>
    /// <param name="crop">The part of the upright grid to keep, or null for all of it.</param>
    /// <returns>What the output leaves out, as phrases for the user, such as "the georeferencing".</returns>
    public static IReadOnlyList<string> Write(string path, WarpInput input, Rectangle? crop = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        using var file = new MovingFile(input);
        var grid = new OutputGrid(input.Warp.Grid, crop, keepsOrientation: IsTiff(path));
        if (!IsTiff(path))
        {
            return [.. WarpedPage.Write(path, file, grid), .. LostInAnyFormat([file], grid)];
        }

        var stack = new WarpedStack(file, grid);
        AtomicFile.Write(path, stack.Write);
        return [.. stack.LeftOut(), .. LostInAnyFormat([file], grid)];
    }

    /// <summary>Writes the channels and pages of several files, in order, as the named bands of one TIFF.</summary>
    /// <remarks>The numbers are kept, in a sample type that holds them all. Alpha becomes no-data or a mask.</remarks>
    /// <param name="path">The file to write, which must end in .tif or .tiff.</param>
    /// <param name="inputs">The files, with warps onto one grid. For the fixed file itself, use the identity matrix.</param>
    /// <param name="crop">The part of the upright grid to keep, or null for all of it.</param>
    /// <returns>What the output leaves out, as phrases for the user.</returns>
    public static IReadOnlyList<string> WriteBands(string path, IEnumerable<WarpInput> inputs, Rectangle? crop = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        WarpInput[] all = OnOneGrid(inputs);
        var grid = new OutputGrid(all[0].Warp.Grid, crop, keepsOrientation: true);
        if (!IsTiff(path))
        {
            throw new ImageFileException("write", path, "only TIFF holds any number of bands; use .tif");
        }

        List<MovingFile> files = [];
        try
        {
            Array.ForEach(all, input => files.Add(new(input)));
            AtomicFile.Write(path, stream => WarpedBands.Write(stream, files, grid));
            return [.. WarpedBands.LeftOut(files), .. LostInAnyFormat(files, grid)];
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    /// <summary>The largest rectangle of the grid that all the files cover, or an empty one if they share no pixel.</summary>
    /// <remarks>A border of no-data counts as uncovered. Holes within an image, such as masked clouds, do not.</remarks>
    public static Rectangle FindCommonArea(IEnumerable<WarpInput> inputs) =>
        OnOneGrid(inputs).Select(Coverage).Aggregate((a, b) => a.Intersect(b)).LargestRectangle();

    internal static CoveredArea Coverage(WarpInput input)
    {
        RasterImage image = input.Decoded ?? input.Source?.Read(input.Page ?? 0) ?? ImageFile.Read(input.Path, input.Page ?? 0);
        return RasterWarp.Coverage(image, input.Warp.MapFor(new(image.Width, image.Height)), input.Warp.Job);
    }

    internal static bool IsTiff(string path) => Path.GetExtension(path).ToLowerInvariant() is ".tif" or ".tiff";

    private static WarpInput[] OnOneGrid(IEnumerable<WarpInput> inputs)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        WarpInput[] all = [.. inputs];
        return all.Length > 0 && all.All(input => input?.Warp is not null && input.Warp.Grid.Size == all[0].Warp.Grid.Size)
            ? all
            : throw new ArgumentException(
                "There must be at least one input, and all must be warped onto one grid.", nameof(inputs));
    }

    private static IEnumerable<string> LostInAnyFormat(IReadOnlyList<MovingFile> files, OutputGrid grid)
    {
        foreach (MovingFile file in files.Where(file => !grid.Map(file.Warp, file.Grid.Size).Reaches(file.Grid.Size)))
        {
            yield return $"all of '{file.Path}', which the warp moves off the fixed image";
        }

        if (grid.Fixed.GeoReference is null && files.Any(file => file.Grid.GeoReference is not null))
        {
            yield return "the moving file's georeferencing (the fixed file has none)";
        }
    }
}
