using static Desca.Benchmarks.Timing;

namespace Desca.Benchmarks;

/// <summary>The aligner beside its peers, and on pairs that do not belong together.</summary>
internal static class AlignmentComparison
{
    private const int MismatchedPairs = 520;
    private const int Rounds = 5;

    public static void Errors(string data)
    {
        Contender ours = Contender.Of("`desca align`", new ImageAligner());
        Contender sift = Contender.ForRegistration("OpenCV SIFT", OpenCvMatchers.SiftAndMagsac);
        Scores[] Score(string set, params Contender[] contenders)
        {
            Scores[] scores = Array.ConvertAll(contenders, contender => contender.Score(Cases(data, set)));
            Console.WriteLine($"{set}\n{ScoreReport.Table(scores)}\n");
            return scores;
        }

        Score("alignment/turned", ours, sift);
        Score("alignment/windows", ours, sift);
        Scores[] registration = Score("registration", ours, sift, Contender.ForRegistration("elastix", Elastix.Align));
        Scores[] corners = Score("alignment/corners", ours, sift);
        Console.WriteLine("registration and alignment/corners together");
        Console.WriteLine(ScoreReport.Table([.. corners.Zip(registration, (a, b) => a with { Cases = [.. a.Cases, .. b.Cases] })]));
    }

    /// <summary>The median warm time on the pairs of 500×500, with the whole search and with what a user may know.</summary>
    public static void Times(string data)
    {
        var pairs = Cases(data, "registration")
            .Select(c => (Fixed: ImageFile.ReadGray(c.First), Moving: ImageFile.ReadGray(c.Second), Truth: ResultFile.ReadHomography(c.Truth!)))
            .Where(pair => pair.Fixed is { Width: 500, Height: 500 }).ToArray();
        GrayImage disc = GrayImage.Wrap(500, 500, [.. Enumerable.Range(0, 500 * 500).Select(i => float.Hypot(i % 500 - 250, i / 500 - 250) < 200 ? 1f : 0)]);
        (string Name, Func<int, object?> Align)[] rivals =
        [
            ("`ImageAligner`, the whole search", i => new ImageAligner().Align(pairs[i].Fixed, pairs[i].Moving)),
            ("with ±15° and scales of 0.7 to 1.4", i => new ImageAligner { MaxRotation = 15, MinScale = 0.7, MaxScale = 1.4 }.Align(pairs[i].Fixed, pairs[i].Moving)),
            ("with a first guess that is 10 px off", i => new ImageAligner { Initial = Homography.Translation(6, 8) * pairs[i].Truth }.Align(pairs[i].Fixed, pairs[i].Moving)),
            ("with a mask that keeps half of each", i => new ImageAligner().Attempt(new AlignmentImage(pairs[i].Fixed, disc), new AlignmentImage(pairs[i].Moving, disc))),
            ("a refusal", i => new ImageAligner().Align(pairs[i].Fixed, pairs[(i + 1) % pairs.Length].Moving)),
            ("OpenCV SIFT with MAGSAC", i => OpenCvMatchers.SiftAndMagsac(pairs[i].Fixed, pairs[i].Moving)),
        ];

        // The first round is for the compiler.
        double[][] runs =
        [
            .. from round in Enumerable.Range(0, Rounds + 1)
               from pair in Enumerable.Range(0, pairs.Length)
               select Array.ConvertAll(rivals, rival => Milliseconds(() => rival.Align(pair))),
        ];
        Console.WriteLine($"| {pairs.Length} pairs of 500×500 | median, ms |\n|---|--:|");
        foreach ((int i, (string name, _)) in rivals.Index())
        {
            Console.WriteLine($"| {name} | {Median(runs[pairs.Length..].Select(run => run[i])):F0} |");
        }
    }

    /// <summary>Aligns each case's fixed image with other cases' moving ones, and returns how many of those are accepted.</summary>
    public static int Calibrate(string data)
    {
        EvaluationCase[] cases = [.. Cases(data, "registration"), .. Cases(data, "alignment/turned"), .. Cases(data, "alignment/corners")];
        var random = new SplitMix64(0);
        (EvaluationCase A, EvaluationCase B)[] sameKind =
        [
            .. from kind in cases.GroupBy(c => c.Group).Select(kind => kind.ToArray())
               from step in Enumerable.Range(1, Math.Min(kind.Length - 1, 2))
               from i in Enumerable.Range(0, kind.Length)
               select (kind[i], kind[(i + step) % kind.Length]),
        ];
        (EvaluationCase A, EvaluationCase B)[] pairs =
        [
            .. sameKind,
            .. Enumerable.Range(0, cases.Length * cases.Length)
                .Select(_ => (A: cases[random.Next(cases.Length)], B: cases[random.Next(cases.Length)]))
                .Where(pair => pair.A.Group != pair.B.Group).Distinct().Take(MismatchedPairs - sameKind.Length),
        ];
        var aligner = new ImageAligner { MaxThreads = 1 };
        var reports = new AlignmentReport[pairs.Length];
        new Job(Environment.ProcessorCount).For(pairs.Length, i =>
            reports[i] = aligner.Attempt(ImageFile.ReadGray(pairs[i].A.First), ImageFile.ReadGray(pairs[i].B.Second)));

        Console.WriteLine("| mismatched pairs | count | accepted | called mirrored | median score | highest |\n|---|--:|--:|--:|--:|--:|");
        foreach ((string kind, AlignmentReport[] part) in new[] { ("of one kind", reports[..sameKind.Length]), ("of different kinds", reports[sameKind.Length..]) })
        {
            Console.WriteLine(
                $"| {kind} | {part.Length} | {part.Count(r => r.Result is not null)} | {part.Count(r => r.Refusal == AlignmentRefusal.Mirrored)} "
                + $"| {Median(part.Select(r => r.Score)):F1} | {part.Max(r => r.Score):F1} |");
        }

        foreach (((EvaluationCase a, EvaluationCase b), AlignmentReport report) in pairs.Zip(reports).OrderByDescending(p => (p.Second.Refusal != AlignmentRefusal.NoMatch, p.Second.Score)).Take(15))
        {
            Console.WriteLine($"{report.Score:F2} {report.Refusal}: {a.Name} with {b.Name}");
        }

        return reports.Count(report => report.Result is not null);
    }

    private static EvaluationCase[] Cases(string data, string set) => EvaluationCase.FindAll(Path.Join(data, set));
}
