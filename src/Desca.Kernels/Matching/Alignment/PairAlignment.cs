namespace Desca;

/// <summary>The alignment of image A with image B, in its three steps: propose poses, verify them, refine the winner.</summary>
/// <param name="Verdict">The winning pose before refinement, or why there is none.</param>
/// <param name="ToB">The refined map.</param>
/// <param name="Inliers">The blocks that agree with it.</param>
/// <param name="BlockCount">The number of blocks that had structure in both images.</param>
internal sealed record PairAlignment(Verdict Verdict, Homography ToB, PointMatch[] Inliers, int BlockCount)
{
    /// <summary>The share of the work that comes before refinement.</summary>
    private const double Searched = 0.8;

    public static PairAlignment Run(PreparedImage a, PreparedImage b, SearchLimits limits, DescaExtractor? extractor, Job job)
    {
        var contest = new PoseContest(a.Inside, b.Inside, limits);
        Verdict verdict = Decide(contest, limits, job.Part(0, Searched));

        // A soft glow fits the inside of many a ring fairly well, so only a decisive fit of the details overrules the outline.
        if (!contest.IsDecided && OutlineAlignment.Try(a, b, limits, job.Quiet) is { } byOutline)
        {
            return new(byOutline, byOutline.Best?.ToB ?? default, [], 0);
        }

        if (verdict is not { Refusal: AlignmentRefusal.None, Best: Pose winner })
        {
            return new(verdict, default, [], 0);
        }

        job.Report(Searched);
        return Refiner.Refine(contest.Pair, winner.ToB, limits.Model, extractor, job.Quiet) is var (toB, agreement)
            ? new(verdict, toB, BlockMatches.Inliers(agreement, toB), agreement.Blocks.Length)
            : new(verdict, winner.ToB, [], 0);
    }

    private static Verdict Decide(PoseContest contest, SearchLimits limits, Job job)
    {
        if (limits.Guess is { } guess)
        {
            // A guess that works has settled the user's doubts: which period of a pattern, and which hand.
            contest.TryGuess(guess, job.Quiet);
            if (Verdict.Of(contest.Pair, contest.Poses, allowsMirror: true) is { Best.Score: >= Verdict.SureScore } guessed)
            {
                return guessed;
            }
        }

        contest.SearchAll(job);
        if (contest.Poses is [{ Score: double best }, ..] && best >= Verdict.LeastScore)
        {
            contest.SearchRivals(job.Quiet);
        }

        return Verdict.Of(contest.Pair, contest.Poses, limits.AllowsMirror);
    }
}
