// Prepares the notebooks, on any system: dotnet run notebooks/prepare.cs
#:property PublishAot=false
using System.Diagnostics;

string root = Path.GetDirectoryName((string)AppContext.GetData("EntryPointFileDirectoryPath")!)!;
string[] packages = ["Desca.Kernels", "Desca.Imaging", "Desca.MLNet"];
foreach (string package in packages)
{
    Dotnet($"pack src/{package}");
}

Dotnet("tool restore");

// NuGet never looks again at a version that it has unpacked, so the notebooks would go on using the last build.
string cache = Dotnet("nuget locals global-packages --list", capture: true).Split(": ", 2)[1].Trim();
foreach (string folder in packages.Select(package => Path.Combine(cache, package.ToLowerInvariant())).Where(Directory.Exists))
{
    Directory.Delete(folder, recursive: true);
}

Console.WriteLine("The notebooks are ready. Restart the kernel of any that is open.");

string Dotnet(string arguments, bool capture = false)
{
    using Process process = Process.Start(
        new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = root, RedirectStandardOutput = capture })!;
    string output = capture ? process.StandardOutput.ReadToEnd() : "";
    process.WaitForExit();
    if (process.ExitCode != 0)
    {
        Console.Error.WriteLine($"{output}The notebooks are not ready: `dotnet {arguments}` failed.");
        Environment.Exit(1);
    }

    return output;
}
