namespace Desca;

/// <summary>Recognises a format by its first bytes and calls its reader.</summary>
internal static class ImageDecoder
{
    private enum Format
    {
        Png,
        Jpeg,
        Tiff,
        Bmp,
        Webp,
        Netpbm,
    }

    public static bool Recognizes(Stream stream) => Identify(Peek(stream)) is not null;

    public static RasterImage Decode(Stream stream, int page)
    {
        byte[] start = Peek(stream);
        return Identify(start) switch
        {
            null when start.StartsWith("version https://"u8) =>
                throw new InvalidDataException("it is a Git LFS pointer; fetch the image with 'git lfs pull'"),
            null => throw new InvalidDataException("it is not a PNG, JPEG, TIFF, BMP, WebP, PNM or PFM image"),
            Format.Tiff => GuardLibrary("TIFF", () => TiffReader.Read(stream, page)),
            _ when page > 0 => throw new InvalidDataException(MissingPart.Describe("page", page, 1)),
            Format.Png => GuardLibrary("PNG", () => PngReader.Read(stream)),
            Format.Jpeg => GuardLibrary("JPEG", () => JpegReader.Read(stream)),
            Format.Bmp => GuardLibrary("BMP", () => BmpReader.Read(stream)),
            Format.Webp => GuardLibrary("WebP", () => WebpReader.Read(stream)),
            _ => NetpbmReader.Read(stream),
        };
    }

    private static byte[] Peek(Stream stream)
    {
        byte[] start = new byte[18];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return start;
    }

    private static Format? Identify(byte[] start) => start switch
    {
        [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] => Format.Tiff,
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => Format.Png,
        [0xFF, 0xD8, 0xFF, ..] => Format.Jpeg,

        // The zeros, the high bytes of a header's length, tell a bitmap from a text that starts with "BM".
        [(byte)'B', (byte)'M', .., 0, 0, 0] => Format.Bmp,
        _ when start.StartsWith("RIFF"u8) && start.AsSpan(8).StartsWith("WEBP"u8) => Format.Webp,
        _ when NetpbmReader.Recognizes(start) => Format.Netpbm,
        _ => null,
    };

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
            throw new InvalidDataException(
                $"its {format} data is damaged or of a rare kind ({error.Message.TrimEnd('.')})", error);
        }
    }
}
