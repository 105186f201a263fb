using System.Text;
using Parquet;
using Parquet.Data;

namespace Desca.Tests;

/// <summary>Folder scans, shards, and the statistics of a table of many images.</summary>
public sealed class DescribeBatchTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void AScanCountsTheImagesWhoseFormatIsNotRead()
    {
        Image("in/a.pgm");
        _folder.Write("in/b.heic", [1]);
        _folder.Write("in/IM0001", [.. new byte[128], .. "DICM"u8]);
        _folder.Write("in/IM0002", [.. new byte[128], .. "DICM"u8]);
        _folder.Write("in/notes.txt", [.. "no image"u8]);
        Image("in/a.pgm.ovr");

        ToolRun run = ToolRun.Of("describe", _folder["in"], "-o", _folder["out"]).AssertDone();
        Assert.Matches("Passed over 3 images whose format is not read: 2 DICOM, .*dcmj2pnm.*; 1 HEIC", run.Error);
        Assert.Equal(["out/a.npy"], Outputs());
    }

    [UnixFact]
    public void AScanGoesOnPastAPipeAndAFolderThatItCannotRead()
    {
        // Permissions do not stop root, but a path that is too long stops everyone.
        Array.ForEach(["in/a.pgm", "in/z/b.pgm"], Image);
        string name = new('d', 200);
        ToolShell.Run(_folder, $"""
            mkfifo in/pipe.png; mkdir {name}
            for i in $(seq 25); do mkdir up; mv {name} up; mv up {name}; done
            mv {name} in
            """).AssertDone();
        ToolRun run = ToolRun.Of("describe", _folder["in"], "-r", "-o", _folder["out"]);
        ToolShell.Run(_folder, "rm -r in").AssertDone();

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("Cannot read the folder", run.Error);
        Assert.Equal(["out/a.npy", "out/z/b.npy"], Outputs());
    }

    [Fact]
    public void ShardsDoEachImageOnceUnderTheNameThatOneRunGivesIt()
    {
        Array.ForEach(["in/a.pgm", "in/a.pnm", "in/b.pgm"], Image);
        int[] written = [.. Enumerable.Range(0, 4).Select(shard =>
            ToolRun.Of("describe", _folder["in"], "-o", _folder["out"], "--shard", $"{shard}/4", "--skip-existing")
                .AssertDone().Output.Count(letter => letter == '\n'))];
        Assert.Equal([1, 1, 1, 0], written);
        Assert.Equal(["out/a.pgm.npy", "out/a.pnm.npy", "out/b.npy"], Outputs());
    }

    [Fact]
    public void ShardsMayNotShareOneTable()
    {
        Array.ForEach(["in/a.pgm", "in/b.pgm", "in/c.pgm"], Image);
        ToolRun Shard(string table) => ToolRun.Of("describe", _folder["in"], "-o", _folder[table], "--shard", "0/2");
        Shard("all.parquet").AssertRefused(2, "Every shard would replace");
        Assert.Contains("2 rows", Shard("part-00.parquet").AssertDone().Output);
    }

    [Theory]
    [InlineData("4/4")]
    [InlineData("0/0")]
    [InlineData("-1/4")]
    [InlineData("/4")]
    [InlineData("2")]
    public void AShardOutOfRangeIsRefused(string shard) =>
        ToolRun.Of("describe", _folder.Path, "-o", _folder["out"], $"--shard={shard}").AssertRefused(2, "I from 0 to N − 1");

    [Fact]
    public void AnOutputTooLargeForTheDiskIsRefusedFromTheHeader()
    {
        // There are no pixels to decode, and their descriptors would take 1.1 TB.
        string image = _folder.Write("a.pgm", [.. "P5 22000 22000 255 "u8]);
        bool hasRoom = new DriveInfo(_folder.Path).AvailableFreeSpace > 22_000L * 22_000 * 585 * sizeof(float);
        ToolRun.Of("describe", image, "-o", _folder["a.npy"]).AssertRefused(1, hasRoom ? "truncated" : "raise --stride");
    }

    [Fact]
    public async Task TheStatisticsOfNamesAreInUtf8Order()
    {
        string[] names = ["a.pgm", "😀.pgm", "Ａ.pgm", "b.pgm", "😁.pgm"];
        Array.ForEach(names, Image);
        ToolRun.Of(["describe", .. names.Select(name => _folder[name]), "-o", _folder["t.parquet"]]).AssertDone();

        await using ParquetReader table = await ParquetReader.CreateAsync(_folder["t.parquet"]);
        var utf8 = Comparer<string>.Create((a, b) => Encoding.UTF8.GetBytes(a).SequenceCompareTo(Encoding.UTF8.GetBytes(b)));
        for (int index = 0, row = 0; row < names.Length; index++)
        {
            using ParquetRowGroupReader group = table.OpenRowGroupReader(index);
            string[] held = [.. names.Skip(row).Take((int)group.RowCount).Select(name => _folder[name]).Order(utf8)];
            DataColumnStatistics statistics = group.GetStatistics(table.Schema.DataFields[0])!;
            Assert.Equal((held[0], held[^1]), ((string?)statistics.MinValue, (string?)statistics.MaxValue));
            row += held.Length;
        }
    }

    private void Image(string name) => _folder.Write(name, [.. "P2 1 1 1 1"u8]);

    private string[] Outputs() => [.. _folder.Files.Where(name => name.StartsWith("out/", StringComparison.Ordinal))];
}
