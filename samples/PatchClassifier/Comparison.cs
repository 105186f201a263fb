using Desca;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace PatchClassifier;

/// <summary>Compares ways to tell right matches from wrong ones. No model is tested on a scene that it has seen.</summary>
public static class Comparison
{
    private const int Folds = 3;

    private static readonly MatchSearchOptions Search = new() { Stride = 16, SearchRadius = 24 };

    public static int Print(MLContext ml, string[] arguments)
    {
        string[] scenes = arguments is [string folder] && Directory.Exists(folder) ? Directory.GetDirectories(folder) : [];
        if (scenes.Length < Folds || !scenes.All(scene => File.Exists($"{scene}/a.jpg") && File.Exists($"{scene}/b.jpg")))
        {
            Console.Error.WriteLine($"Give no argument, or a folder with {Folds} or more aligned pairs SCENE/{{a.jpg,b.jpg}}.");
            return 2;
        }

        Console.WriteLine("| method | wrong best candidates | AUC | wrong among the surest quarter |\n|---|--:|--:|--:|");
        foreach ((string method, Scored[] rows) in Run(ml, [.. scenes.Order(StringComparer.Ordinal)]))
        {
            // A point's candidates are consecutive rows, from rank 1.
            Scored[] nearest = [.. rows.Where(row => row.Rank == 1)];
            int point = 0;
            double wrongBest = rows.GroupBy(row => row.Rank == 1 ? ++point : point)
                .Average(candidates => candidates.MaxBy(row => row.Score).IsRight ? 0 : 1);
            double wrongSurest =
                nearest.OrderByDescending(row => row.Score).Take(nearest.Length / 4).Average(row => row.IsRight ? 0 : 1);
            Console.WriteLine($"| {method} | {100 * wrongBest:F1} % | {Auc(nearest):F3} | {100 * wrongSurest:F1} % |");
        }

        return 0;
    }

    /// <summary>The chance that a right row scores above a wrong one, with a tie as half.</summary>
    public static double Auc(Scored[] rows)
    {
        (double wins, double wrongBelow) = (0, 0);
        foreach (IGrouping<float, Scored> tied in rows.GroupBy(row => row.Score).OrderBy(tied => tied.Key))
        {
            int wrong = tied.Count(row => !row.IsRight);
            wins += tied.Count(row => row.IsRight) * (wrongBelow + wrong / 2.0);
            wrongBelow += wrong;
        }

        return wins / wrongBelow / (rows.Length - wrongBelow);
    }

    private static IEnumerable<(string Method, Scored[] Rows)> Run(MLContext ml, string[] scenes)
    {
        // Frames with neighbouring names may show one street, so each fold is a run of them.
        float[] identity = [1, 0, 0, 0, 1, 0, 0, 0, 1];
        IDataView pairs = ml.Data.LoadFromEnumerable(
            scenes.Select((scene, i) => new Files($"{scene}/a.jpg", $"{scene}/b.jpg", identity, i * Folds / scenes.Length)));
        IDataView rows = ml.Data.Cache(
            ml.Transforms.LoadGrayImages("A", imageFolder: null)
                .Append(ml.Transforms.LoadGrayImages("B", imageFolder: null))
                .Append(ml.Transforms.DescaMatches("Pair", "A", "B", DescaOptions.Compact, Search, nameof(Files.Truth)))
                .Fit(pairs)
                .Transform(pairs),
            "Pair", "Distance", "Rank", "Ratio", "Support", "IsMutual", "Label", nameof(Files.Fold));

        yield return ("distance", [.. Read(rows, "Distance", sign: -1)]);
        yield return ("ratio test", [.. Read(rows, "Ratio", sign: -1)]);
        yield return ("support", [.. Read(rows, "Support")]);
        yield return ("linear, on the pair features", HeldOut(Classifiers.Linear(ml, "Pair")));
        yield return ("FastTree, on the measures but support", HeldOut(Classifiers.Trees(ml, Classifiers.Measures[..^1])));
        yield return ("FastTree, on all five measures", HeldOut(Classifiers.Trees(ml, Classifiers.Measures)));
        yield return ("linear, on both", HeldOut(Classifiers.Linear(ml, ["Pair", .. Classifiers.Measures])));

        Scored[] HeldOut(IEstimator<ITransformer> trainer) =>
        [
            .. Enumerable.Range(0, Folds).SelectMany(fold =>
            {
                // The filter drops the rows for which the test is true.
                IDataView training = ml.Data.FilterByCustomPredicate<FoldRow>(rows, row => row.Fold == fold);
                IDataView test = ml.Data.FilterByCustomPredicate<FoldRow>(rows, row => row.Fold != fold);
                return Read(trainer.Fit(training).Transform(test), "Score");
            }),
        ];
    }

    private static IEnumerable<Scored> Read(IDataView rows, string column, int sign = 1) => rows.GetColumn<float>(column)
        .Zip(rows.GetColumn<float>("Rank"), rows.GetColumn<bool>("Label"))
        .Select(row => new Scored(sign * row.First, (int)row.Second, row.Third));

    /// <summary>A candidate, and a method's score for it, which is higher where the method is surer.</summary>
    public readonly record struct Scored(float Score, int Rank, bool IsRight);

    private sealed record Files(string A, string B, float[] Truth, int Fold);

    private sealed class FoldRow
    {
        public int Fold { get; set; }
    }
}
