using System.Drawing;
using System.Text.Json;
using BitMiracle.LibTiff.Classic;
using static Desca.Tests.TestFiles;

namespace Desca.Tests;

/// <summary>What is known and checked before the pixels are decoded, and reading uploads.</summary>
public sealed class HeaderTests
{
    [Theory]
    [MemberData(nameof(BadFileTests.Extensions), MemberType = typeof(BadFileTests))]
    public void ThePixelLimitIsExact(string extension)
    {
        byte[] file = Encode(Textured(SampleType.UInt8, 3, 19, 13), extension);
        Assert.Equal(247, Gray(file, new() { MaxPixels = 247 }).Length);
        Assert.Contains(
            "19×13 pixels, which is over the limit of 246 pixels",
            Assert.Throws<ImageFileException>(() => Gray(file, new() { MaxPixels = 246 })).Message);
    }

    [Fact]
    public void TheLimitComesBeforeTheDataAndCoversTiles()
    {
        byte[] hugeTile =
            new TiffBuilder().Page(1, 1, 8, [[0]], (TiffTag.TILEWIDTH, 16_384), (TiffTag.TILELENGTH, 16_384)).Build();
        Assert.All([PngBuilder.Build(20_000, 20_000, 8, 0, [0]), hugeTile], file => Assert.Contains(
            "over the limit", Assert.Throws<ImageFileException>(() => Gray(file, new() { MaxPixels = 1_000_000 })).Message));
    }

    [Fact]
    public void TheSizeIsTheUprightOne()
    {
        byte[] exif = new TiffBuilder(bigEndian: true).Page(1, 1, 8, [[0]], (TiffTag.ORIENTATION, 6)).Build();
        byte[] jpeg = Encode(Textured(SampleType.UInt8, 1, 3, 1), ".jpg");
        byte[][] files =
        [
            PngBuilder.Build(3, 1, 8, 0, [0, 1, 2, 3], extras: ("eXIf", exif)),
            [0xFF, 0xD8, 0xFF, 0xE1, 0, (byte)(exif.Length + 8), .. "Exif\0\0"u8, .. exif, .. jpeg[2..]],
            new TiffBuilder().Page(3, 1, 8, [[1, 2, 3]], (TiffTag.ORIENTATION, 8)).Build(),
        ];
        using var folder = new ScratchFolder();
        Assert.All(files, file =>
        {
            using var source = ImageSource.Open(folder.Write("image", file));
            Assert.Equal((new Size(1, 3), 3), (source.Size, source.Read().Height));
        });
    }

    [Fact]
    public void NewOptionsAreTheDefaultAndCanComeFromJson()
    {
        Assert.Equal(ImageReadOptions.Default, new());
        Assert.Equal(
            ImageReadOptions.Default with { Page = 2, MaxPixels = 9 },
            JsonSerializer.Deserialize<ImageReadOptions>("""{"Page": 2, "MaxPixels": 9}"""));
        Assert.Throws<ArgumentOutOfRangeException>(() => new ImageReadOptions { MaxPixels = 0 });
    }

    [Fact]
    public async Task AnUploadIsReadWithoutSynchronousCalls()
    {
        byte[] file = Encode(Textured(SampleType.UInt16, 1), ".tif");
        Assert.Equal(Gray(file), (await ImageFile.ReadGrayAsync(new RequestBody(file))).Pixels.ToArray());
        await Assert.ThrowsAsync<ImageFileException>(
            () => ImageFile.ReadGrayAsync(new RequestBody(file), new() { MaxPixels = 9 }));
        await Assert.ThrowsAsync<ImageFileException>(() => ImageFile.ReadGrayAsync(new RequestBody([])));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => ImageFile.ReadGrayAsync(new RequestBody(file), cancellationToken: new(canceled: true)));
    }

    /// <summary>Like the body of an ASP.NET request, it cannot seek and forbids synchronous reads.</summary>
    private sealed class RequestBody(byte[] content) : Stream
    {
        private ReadOnlyMemory<byte> _rest = content;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            await Task.Yield();
            int count = Math.Min(100, Math.Min(buffer.Length, _rest.Length));
            _rest[..count].CopyTo(buffer);
            _rest = _rest[count..];
            return count;
        }

        public override int Read(byte[] buffer, int offset, int count) => throw new InvalidOperationException();

        public override void Flush() => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
