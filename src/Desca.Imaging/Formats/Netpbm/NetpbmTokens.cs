using System.Globalization;

namespace Desca;

/// <summary>Reads the text of a PNM or PFM file: words between white space and # comments.</summary>
internal sealed class NetpbmTokens(Stream stream)
{
    private readonly byte[] _word = new byte[64];

    /// <summary>The byte that ended the last word, or -1 at the end of the file.</summary>
    public int Separator { get; private set; }

    /// <summary>Whether a number comes next. It consumes the first digit.</summary>
    public bool HasAnotherNumber() => SkipSpace() is >= '0' and <= '9';

    /// <summary>The next word. One separator after it is consumed, since binary samples may follow at once.</summary>
    public ReadOnlySpan<byte> ReadWord()
    {
        int length = 0, value = SkipSpace();
        for (; value >= 0 && !IsSpace(value); value = ReadOutsideComments())
        {
            if (length == _word.Length)
            {
                throw new InvalidDataException("it has other data where a number should be");
            }

            _word[length++] = (byte)value;
        }

        Separator = value;
        return length > 0 ? _word.AsSpan(0, length) : throw new EndOfStreamException();
    }

    public long ReadInteger(string meaning)
    {
        ReadOnlySpan<byte> word = ReadWord();
        return long.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out long value)
            ? value
            : throw Unexpected(word, $"a whole number for {meaning}");
    }

    public double ReadScale()
    {
        // Programs that follow a decimal-comma locale write "-1,0", and only the sign matters.
        ReadOnlySpan<byte> word = ReadWord();
        _word.AsSpan().Replace((byte)',', (byte)'.');
        return double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && Math.Abs(value) > 0
            ? value
            : throw Unexpected(word, "a scale other than 0");
    }

    /// <summary>The digits of a plain bitmap need no space between them.</summary>
    public int ReadBit() => SkipSpace() switch
    {
        '0' => 0,
        '1' => 1,
        < 0 => throw new EndOfStreamException(),
        int other => throw Unexpected([(byte)other], "0 or 1"),
    };

    public static bool IsSpace(int value) => value is ' ' or (>= '\t' and <= '\r');

    private static InvalidDataException Unexpected(ReadOnlySpan<byte> word, string expected)
    {
        char[] printable = [.. word.ToArray().Select(value => value is > 32 and < 127 ? (char)value : '?')];
        return new($"it has '{new string(printable)}' where there should be {expected}");
    }

    private int SkipSpace()
    {
        int value;
        while (IsSpace(value = ReadOutsideComments()))
        {
        }

        return value;
    }

    private int ReadOutsideComments()
    {
        int value = stream.ReadByte();
        if (value == '#')
        {
            while ((value = stream.ReadByte()) is not ('\n' or '\r' or -1))
            {
            }
        }

        return value;
    }
}
