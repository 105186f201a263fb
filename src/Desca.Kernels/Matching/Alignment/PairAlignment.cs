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
            contest.TryGuess(guess, job.Quiet);
            if (contest.Poses is [{ Score: >= Verdict.SureScore } guessed, ..])
            {
                // The guess settles a near tie between periods of a pattern, or between hands, but no more than that.
                contest.SearchRivals(job.Quiet);
                bool allowsMirror = limits.AllowsMirror || contest.Pair.LinearPartOf(guessed.ToB).IsMirrored;
                return guessed.Score >= Verdict.Close * contest.Poses[0].Score
                    ? new(AlignmentRefusal.None, guessed)
                    : Verdict.Of(contest.Pair, contest.Poses, allowsMirror);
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
