namespace Desca.Tests;

/// <summary>Finds files of the checkout, and the evaluation data that the variable DESCA_DATA names.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string SharedData { get; } = Environment.GetEnvironmentVariable("DESCA_DATA") ?? "";

    public static string SampleImage(string name) => Path.Combine(Root, "samples", "images", name);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Desca.MLNet.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
