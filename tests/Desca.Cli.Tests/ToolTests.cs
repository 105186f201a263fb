using System.CommandLine;
using System.Diagnostics;
using Desca.Cli;

namespace Desca.Tests;

/// <summary>What all commands share.</summary>
public sealed class ToolTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void HelpGoesToStandardOutputOnlyWhenAskedFor()
    {
        Assert.Contains("desca describe <IMAGE>", ToolRun.Of("describe", "--help").AssertDone().Output);
        ToolRun bare = ToolRun.Of();
        Assert.Equal((2, ""), (bare.ExitCode, bare.Output));
        Assert.Contains("describe", bare.Error);
        ToolRun.Of("descibe").AssertRefused(2, "Unknown command or extra argument 'descibe'");
    }

    [Theory]
    [InlineData("1", 1, 1)]
    [InlineData("0,2", 0, 2)]
    [InlineData(",3", null, 3)]
    public void EachImageOfAPairMayHaveItsOwnChannel(string text, int? first, int? second)
    {
        var command = new Command("pair");
        var switches = new InputSwitches(command, isPair: true);
        var context =
            new CommandContext(command.Parse(["--channel", text]), TextWriter.Null, TextWriter.Null, showProgress: false);
        Assert.Equal((first, second), (switches.Options(context, 0).Channel, switches.Options(context, 1).Channel));
    }

    [UnixFact]
    public void NoLinkLetsAnOutputOverwriteAnInput()
    {
        string input = _folder.Write("in/a.png", [1]);
        Shell("ln -s in/a.png soft; ln in/a.png hard; ln -s in folder; cp -p in/a.png copy").WaitForExit();
        Assert.All(["soft", "hard", "folder/a.png", "in/../in/a.png"], name =>
        {
            Assert.Throws<UsageException>(() => OutputGuard.Check([input], _folder[name]));
            Assert.Throws<UsageException>(() => OutputGuard.Check([_folder[name]], input));
        });
        Assert.Throws<UsageException>(() => OutputGuard.Check([], _folder["in/new"], _folder["folder/new"]));
        OutputGuard.Check([input], _folder["copy"], null);
    }

    [UnixFact]
    public void AnOutputThatIsALinkStaysOne()
    {
        string target = _folder.Write("target", [1]);
        File.CreateSymbolicLink(_folder["link"], target);
        AtomicFile.WriteAllText(_folder["link"], "new");
        Assert.Equal(("new", target), (File.ReadAllText(target), new FileInfo(_folder["link"]).LinkTarget));
    }

    [UnixFact]
    public void ASignalLeavesNoHalfWrittenFile()
    {
        // The second input is a pipe that stays silent, so the table is unfinished when the signal comes.
        _folder.Write("a.pgm", [.. "P2 1 1 1 1"u8]);
        using Process tool = Shell("mkfifo pipe; exec \"$@\" describe a.pgm pipe -o t.parquet");
        bool HasBegun() => _folder.Files.Any(name => name.EndsWith(".tmp", StringComparison.Ordinal));
        bool hadBegun = SpinWait.SpinUntil(() => tool.HasExited || HasBegun(), TimeSpan.FromMinutes(1)) && HasBegun();
        Shell($"kill -TERM {tool.Id}").WaitForExit();
        tool.WaitForExit();

        Assert.Equal((true, 143), (hadBegun, tool.ExitCode));
        Assert.Equal(["a.pgm", "pipe"], _folder.Files);
    }

    [UnixFact]
    public void RunningOutOfRoomLeavesTheOldFile() => Assert.All(["a.npy", "a.parquet"], name =>
    {
        ImageFile.Write(_folder["a.pfm"], RasterImage.FromGray(TestImages.Textured(40, 40)));
        _folder.Write(name, [7]);

        // The runtime's write-xor-execute mapping is a file too, which the limit would hit first.
        using Process tool = Shell($"ulimit -f 1000; DOTNET_EnableWriteXorExecute=0 exec \"$@\" describe a.pfm -o {name}");
        string error = tool.StandardError.ReadToEnd();
        tool.WaitForExit();

        new ToolRun(tool.ExitCode, "", error).AssertRefused(1, $"Cannot write '{name}': it would be larger than");
        Assert.Equal([7], File.ReadAllBytes(_folder[name]));
        Assert.DoesNotContain(_folder.Files, file => file.EndsWith(".tmp", StringComparison.Ordinal));
    });

    private Process Shell(string script) => ToolShell.Start(_folder, script);
}
