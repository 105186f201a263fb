namespace Desca;

/// <summary>A folder named GROUP-NAME that holds two images and, but for aligned patches, their ground truth.</summary>
internal sealed record EvaluationCase(EvaluationTask Task, string Name, string First, string Second, string? Truth)
{
    private static readonly (EvaluationTask Task, string First, string Second, string? Truth)[] Layouts =
    [
        (EvaluationTask.Stereo, "left", "right", "truth.pfm"),
        (EvaluationTask.Registration, "fixed", "moving", "truth.json"),
        (EvaluationTask.Flow, "a", "b", "truth.flo"),
        (EvaluationTask.Patches, "a", "b", null),
    ];

    public string Group => Name.LastIndexOf('-') is > 0 and int dash ? Name[..dash] : Name;

    /// <summary>The cases in a folder that is one case, holds cases, or holds folders of them; by task, then by name.</summary>
    public static EvaluationCase[] FindAll(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new DirectoryNotFoundException($"There is no folder '{folder}'.");
        }

        EvaluationCase[] cases =
        [
            .. Find(Path.GetFullPath(folder), 2).SelectMany(WithParallax)
                .OrderBy(c => c.Task).ThenBy(c => c.Name, StringComparer.Ordinal),
        ];
        return cases.Length > 0 ? cases : throw new InvalidDataException(
            $"There are no cases in '{folder}'. A case is a folder with a.png and b.png (and truth.flo for flow), "
            + "with left.png, right.png and truth.pfm, or with fixed.png, moving.png and truth.json.");
    }

    /// <summary>A stereo pair is also a test of flow on a scene with depth.</summary>
    private static IEnumerable<EvaluationCase> WithParallax(EvaluationCase found) => found.Task == EvaluationTask.Stereo
        ? [found, found with { Task = EvaluationTask.Parallax }, found with { Task = EvaluationTask.TurnedParallax }]
        : [found];

    private static IEnumerable<EvaluationCase> Find(string folder, int depth)
    {
        string[] files =
        [
            .. from file in Directory.GetFiles(folder).Order(StringComparer.Ordinal)
               let extension = Path.GetExtension(file).ToLowerInvariant()
               where ImageDecoder.Extensions.Contains(extension)
               orderby extension != ".png"
               select file,
        ];
        string? Image(string stem) => Array.Find(files, file => Path.GetFileNameWithoutExtension(file) == stem);
        foreach ((EvaluationTask task, string first, string second, string? truth) in Layouts)
        {
            // A pair in a folder named flow that has lost its truth must not be scored as if it were aligned.
            bool isPatches = task == EvaluationTask.Flow && !File.Exists(Path.Join(folder, truth))
                && Path.GetFileName(Path.GetDirectoryName(folder)) != "flow";
            if (!isPatches && (Image(first) ?? Image(second)) is not null)
            {
                // What is missing keeps its usual name, which reading it will report.
                return [new(
                    task,
                    Path.GetFileName(Path.TrimEndingDirectorySeparator(folder)),
                    Image(first) ?? Path.Join(folder, $"{first}.png"),
                    Image(second) ?? Path.Join(folder, $"{second}.png"),
                    truth is null ? null : Path.Join(folder, truth))];
            }
        }

        return depth > 0 ? Directory.GetDirectories(folder).SelectMany(inner => Find(inner, depth - 1)) : [];
    }
}
