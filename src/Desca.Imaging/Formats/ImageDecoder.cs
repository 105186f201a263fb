namespace Desca;

/// <summary>Recognises a format by its first bytes and calls its reader.</summary>
internal static class ImageDecoder
{
    private const string Formats = "PNG, JPEG, TIFF, BMP, WebP, PNM or PFM";

    public static RasterImage Decode(Stream stream, int page)
    {
        byte[] start = new byte[16];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        if (start is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..])
        {
            return GuardLibrary("TIFF", () => TiffReader.Read(stream, page));
        }

        Func<RasterImage> read = start switch
        {
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => () => GuardLibrary("PNG", () => PngReader.Read(stream)),
            [0xFF, 0xD8, 0xFF, ..] => () => GuardLibrary("JPEG", () => JpegReader.Read(stream)),
            [(byte)'B', (byte)'M', .., 0] => () => GuardLibrary("BMP", () => BmpReader.Read(stream)),
            _ when start.StartsWith("RIFF"u8) && start.AsSpan(8).StartsWith("WEBP"u8) =>
                () => GuardLibrary("WebP", () => WebpReader.Read(stream)),
            _ when NetpbmReader.Recognizes(start) => () => NetpbmReader.Read(stream),
            _ when start.StartsWith("version https://"u8) =>
                throw new InvalidDataException("it is a Git LFS pointer; fetch the image with 'git lfs pull'"),
            _ => throw new InvalidDataException($"it is not a {Formats} image"),
        };
        return page == 0 ? read() : throw new InvalidDataException(ImageFile.NoSuchPart("page", page, 1));
    }

    /// <summary>Libraries meet damaged data with exceptions of every type, and all mean the same to our caller.</summary>
    private static RasterImage GuardLibrary(string format, Func<RasterImage> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
        {
            throw new InsufficientMemoryException(error.Message, error);
        }
        catch (Exception error) when (error is not (IOException or InvalidDataException or OperationCanceledException))
        {
            throw new InvalidDataException($"its {format} data is damaged or of a rare kind ({error.Message.TrimEnd('.')})", error);
        }
    }
}
