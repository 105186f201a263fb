using System.Text;
using static Desca.Tests.TestFiles;

namespace Desca.Tests;

public sealed class NetpbmTests
{
    [Theory]
    [InlineData("P1 2 1 10", 0f, 1f)]
    [InlineData("P2\n# a comment\n2 1 # another\n1000\n200 1000\n", 0.2f, 1f)]
    [InlineData("P3 2 1 255 255 0 0  51 51 51", 0.299f, 0.2f)]
    [InlineData("P4 1 2\n\u0080\u007f", 0f, 1f)]
    [InlineData("P5 2 1 50\n\n ", 0.2f, 0.64f)]
    [InlineData("P5\r\n2 1\r\n50\r\n\n ", 0.2f, 0.64f)]
    [InlineData("P5 2 1 1024\n\u0001\0\0\u0001", 0.25f, 1 / 1024f)]
    [InlineData("P6 2 1 255\n\0\u00ff\0\0\0\u00ff", 0.587f, 0.114f)]
    [InlineData("Pf 1 2 -1.0\n\0\0\u0080?\0\0\u0096C", 300f, 1f)]
    [InlineData("Pf 1 2 1,0\n?\u0080\0\0C\u0096\0\0", 300f, 1f)]
    public void ReadsEveryKind(string file, float first, float second) => Assert.Equal([first, second], Gray(Bytes(file)));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void APlainFileMayHaveAByteOrderMark(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal([0.2f], Gray([.. encoding.GetPreamble(), .. encoding.GetBytes("P2\r\n# é\r\n1 1\r\n5\r\n1\r\n")]));
    }

    [Theory]
    [InlineData("P2 1 1 9 10", "above its maximum")]
    [InlineData("P2 1 1 9 1.5", "'1.5'")]
    [InlineData("P2 1 1 9 1 2", "more samples")]
    [InlineData("P2 2 1 9 1   ", "truncated")]
    [InlineData("P2 -1 1 9 1", "the width")]
    [InlineData("P5 0 1 9 a", "0×1")]
    [InlineData("P5 1 1 0 a", "from 1 to 65535")]
    [InlineData("Pf 1 1 NaN abcd", "scale")]
    public void NamesWhatIsWrong(string file, string cause) => Assert.Contains(cause, Refusal(Bytes(file)));

    [Fact]
    public void WritesSixteenBitsHighByteFirstAndKeepsTheMaximum()
    {
        byte[] file = Bytes("P5\n1 1\n4095\n\u0001\u0002");
        Assert.Equal(file, Encode(Read(file), ".pgm"));
    }
}
