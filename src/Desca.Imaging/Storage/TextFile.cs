using System.Text;

namespace Desca;

/// <summary>Decodes text as its byte-order mark says, and as UTF-8 if it has none.</summary>
internal static class TextFile
{
    public static string Decode(Stream stream)
    {
        using var reader = new StreamReader(stream, Encoding.UTF8, detectEncodingFromByteOrderMarks: true, leaveOpen: true);
        return reader.ReadToEnd();
    }

    public static byte[] ToUtf8(Stream stream) => Encoding.UTF8.GetBytes(Decode(stream));
}
