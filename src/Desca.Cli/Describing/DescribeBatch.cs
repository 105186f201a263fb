using System.Drawing;

namespace Desca.Cli;

/// <summary>Carries out a <see cref="DescribePlan"/>, going on past the images that fail.</summary>
internal sealed class DescribeBatch(
    CommandContext context, DescribePlan plan, DescaExtractor extractor, int stride, ImageReadOptions readOptions)
{
    private readonly int _total = plan.Images.Count();
    private readonly List<string> _failed = [];
    private int _position;

    public int Run(bool skipExisting)
    {
        int skipped = 0;
        foreach ((string path, string[] images) in plan.Outputs)
        {
            if (skipExisting && OutputGuard.IsFinished(path))
            {
                (_position, skipped) = (_position + images.Length, skipped + images.Length);
                continue;
            }

            try
            {
                Write(path, images);
            }
            catch (ImageFileException failure)
            {
                context.ReportError(failure);
                _failed.AddRange([.. images.Except(_failed)]);
            }
        }

        if (_total != 1 || skipped > 0)
        {
            string counts = $"{_total - skipped - _failed.Count} described, {skipped} skipped, {_failed.Count} failed";
            context.Error.WriteLine(_failed.Count == 0 ? $"{counts}." : $"{counts}:");
            _failed.ForEach(image => context.Error.WriteLine($"  {image}"));
        }

        return _failed.Count == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private void Write(string path, string[] files)
    {
        // An output is begun only once there is an image to put into it.
        using IEnumerator<(string File, GrayImage Image)> images = ReadEach(files).GetEnumerator();
        if (!images.MoveNext())
        {
            return;
        }

        if (plan.Folder is not null)
        {
            OutputGuard.CreateFolder(Path.GetDirectoryName(path)!);
        }

        string shape = "";
        AtomicFile.WriteForward(path, stream => shape = plan.Format == DescriptorFormat.Npy
            ? WriteNpy(stream, path, images.Current.File, images.Current.Image)
            : WriteParquet(stream, path, images));
        context.Output.WriteLine($"{path}: {shape}");
    }

    private string WriteNpy(Stream stream, string path, string file, GrayImage image)
    {
        Size grid = DescaExtractor.GetGridSize(image.Width, image.Height, stride);
        NpyWriter.WriteHeader(stream, grid.Height, grid.Width, extractor.Length);
        Describe(path, file, image, band => NpyWriter.WriteValues(stream, band.Values.Span));
        return $"{grid.Height} × {grid.Width} × {extractor.Length}";
    }

    private string WriteParquet(Stream stream, string path, IEnumerator<(string File, GrayImage Image)> images)
    {
        var table = new ParquetTable(stream, extractor.Length);
        do
        {
            (string file, GrayImage image) = images.Current;
            Describe(path, file, image, band => table.Append(file, band, stride));
        }
        while (images.MoveNext());
        table.Finish();
        return $"{table.RowCount} rows of {extractor.Length} features";
    }

    private void Describe(string path, string file, GrayImage image, Action<DescriptorBand> write)
    {
        Size grid = DescaExtractor.GetGridSize(image.Width, image.Height, stride);
        CheckRoom(path, (long)grid.Width * grid.Height * extractor.Length * sizeof(float));
        string label = _total > 1 ? $"{_position}/{_total} {Path.GetFileName(file)}" : Path.GetFileName(file);
        context.WithProgress(label, progress =>
        {
            foreach (DescriptorBand band in extractor.ComputeBands(image, stride, progress: progress))
            {
                write(band);
            }
        });
    }

    private IEnumerable<(string File, GrayImage Image)> ReadEach(string[] files)
    {
        foreach (string file in files)
        {
            _position++;
            GrayImage image;
            try
            {
                image = ImageFile.ReadGray(file, readOptions);
            }
            catch (ImageFileException failure)
            {
                context.ReportError(failure);
                _failed.Add(file);
                continue;
            }

            yield return (file, image);
        }
    }

    /// <summary>Dense descriptors run to tens of gigabytes, which should not be found out by filling the disk.</summary>
    private static void CheckRoom(string path, long bytes)
    {
        if (OutputGuard.IsStream(path))
        {
            return;
        }

        // Network shares on Windows have no drive to ask, and some mounts report no size at all.
        string folder = Path.GetDirectoryName(RealPath.Of(path))!;
        if (!folder.StartsWith(@"\\", StringComparison.Ordinal)
            && new DriveInfo(folder) is { TotalSize: > 0, AvailableFreeSpace: long free } && free < bytes)
        {
            throw new IOException($"it needs {bytes / 1e6:N0} MB, but the disk has {free / 1e6:N0} MB free; raise --stride");
        }
    }
}
