using System.Numerics;

namespace Desca;

/// <summary>
/// Gathers verified poses for a pair. It asks one source of proposals after another, the cheap and likely ones first, until
/// a pose stands out, and then looks for that pose's rivals.
/// </summary>
internal sealed class PoseContest
{
    /// <summary>From this score on, a wider search has never found a better pose.</summary>
    private const double DecisiveScore = 7;

    /// <summary>The side of a thumbnail: the usual one, a cheap one for the many stretches, and one for faint pairs.</summary>
    private const int UsualSide = 32, SmallSide = 24, LargeSide = 52;

    /// <summary>The side of a thumbnail that tells the periods of a fine pattern apart.</summary>
    private const int PatternSide = 96;

    /// <summary>How many times as wide as the smaller image the larger may be: as usual, for a chip, and at most.</summary>
    private const double UsualRatio = 5, ChipRatio = 12, MostRatio = 34;

    /// <summary>Proposals that are less than this many pixels of their thumbnail apart are one.</summary>
    private const double SameProposalPixels = 1.5;

    /// <summary>A proposal that is lower than this beside the best of its source is not worth verifying.</summary>
    private const double LeastShareOfBest = 0.6;

    private readonly PoseSearch _search;
    private readonly Verifier _verifier;
    private readonly SearchLimits _limits;
    private readonly PoseRange _range;

    public PoseContest(FieldPyramid a, FieldPyramid b, SearchLimits limits)
    {
        (Pair, _limits) = (new ImagePair(a.Image, b.Image), limits);
        (_search, _verifier, _range) = (new PoseSearch(a, b), new Verifier(Pair, limits.Model), limits.Range(Pair));
    }

    public ImagePair Pair { get; }

    /// <summary>The verified poses that clearly differ from each other, the best first.</summary>
    public Pose[] Poses { get; private set; } = [];

    /// <summary>Whether a pose stands out so far that there is no need to search on.</summary>
    public bool IsDecided => BestScore >= DecisiveScore;

    private double BestScore => Poses.Length > 0 ? Poses[0].Score : 0;

    /// <summary>Tries a guess, and then any shift of it with a little turn and scale.</summary>
    public void TryGuess(Homography guess, Job job)
    {
        const double Degrees = 10, Factor = 1.2, SameShape = 0.02;
        Vector2 centre = Pair.A.Centre;

        // A guess that is not of the model, such as a georeference with another pixel size, is corrected by the model.
        Homography nearest = _limits.Model.Nearest(guess, centre);
        bool isOfModel = Pair.A.Corners.All(corner =>
            Vector2.Distance(guess.Apply(corner), nearest.Apply(corner)) <= SameShape * Pair.A.Side * guess.ScaleAt(centre));
        guess = isOfModel ? nearest : guess;
        Enter(_verifier.Verify([new Pose(guess, 0)], isPrecise: false, job));
        if (!IsDecided)
        {
            AlignmentModel model = _limits.Model.AtMost(AlignmentModel.Similarity);
            PoseRange near = PoseRange.Around(
                guess, centre, model == AlignmentModel.Translation ? 0 : Degrees, model == AlignmentModel.Similarity ? Factor : 1);
            IEnumerable<Pose> proposals = Propose(near, UsualSide, (0, MostRatio), job).Select(pose =>
                pose with { ToB = model.Nearest(pose.ToB * guess.Invert(), pose.ToB.Apply(Pair.OverlapOf(pose.ToB).Centre)) * guess });
            Pose[] shifted = _verifier.Verify(proposals, isPrecise: false, job);

            // On a repeating subject the guess says which period is meant, unless another is clearly better.
            if (BestScore < Verdict.SureScore || shifted.Any(pose => Verdict.Close * pose.Score > BestScore))
            {
                Enter(shifted);
            }
        }
    }

    /// <summary>Searches all poses within the limits, and their mirror images.</summary>
    public void SearchAll(Job job)
    {
        (PoseRange Range, int Side, (double, double) Ratios)[] sources = [.. Sources()];
        for (int i = 0; i < sources.Length && !IsDecided; i++)
        {
            Search(sources[i].Range, sources[i].Side, sources[i].Ratios, job.Part((double)i / sources.Length, (i + 1.0) / sources.Length));
        }
    }

    /// <summary>A symmetric subject also fits mirrored, and a repeating one also fits a period away.</summary>
    public void SearchRivals(Job job)
    {
        Homography best = Poses[0].ToB;
        Vector2 centre = Pair.OverlapOf(best).Centre;
        PoseRange same = PoseRange.Around(best, centre, degrees: 0, factor: 1);
        double turn = best.At(centre).Degrees;
        PoseRange unturned = same with { Shapes = [Homography.Rotation(-turn) * same.Shapes[0]], MostDegrees = _range.MostDegrees };
        Search(unturned.Mirrored, UsualSide, (0, MostRatio), job.Quiet);

        // The shifted poses take the winner's exact shape, and only their place from the peak.
        Pose Shifted(Pose peak)
        {
            Vector2 middle = Pair.OverlapOf(peak.ToB).Centre, shift = peak.ToB.Apply(middle) - best.Apply(middle);
            return peak with { ToB = Homography.Translation(shift.X, shift.Y) * best };
        }

        int side = (int)Math.Min(PatternSide, Math.Min(Pair.SharedSide(best), UsualSide * MostRatio * Pair.OverlapOf(best).Side / Math.Max(Pair.A.Side, Pair.B.Side / best.ScaleAt(centre))));
        Enter(_verifier.Verify(New(Propose(same, side, (0, MostRatio), job.Quiet).Select(Shifted), side), isPrecise: true, job));
    }

    private IEnumerable<(PoseRange Range, int Side, (double, double) Ratios)> Sources()
    {
        PoseRange[] both = [_range, _range.Mirrored];
        foreach (PoseRange range in both)
        {
            yield return (range, UsualSide, (0, UsualRatio));
        }

        yield return (_range, UsualSide, (UsualRatio, ChipRatio));
        foreach (PoseRange range in both)
        {
            yield return (range, LargeSide, (0, UsualRatio));

            // No stretch of up to 1.7 lies more than 15 % from one of these. They are too many to try just for a better refusal.
            if (_limits.Model.AtMost(AlignmentModel.Similarity) != _limits.Model && (range == _range || _limits.AllowsMirror))
            {
                yield return (range.Stretched(1.28, directions: 6), SmallSide, (0, UsualRatio));
                yield return (range.Stretched(1.6, directions: 12), SmallSide, (0, UsualRatio));
            }
        }

        yield return (_range, UsualSide, (ChipRatio, MostRatio));
        yield return (_range.Mirrored, UsualSide, (UsualRatio, _limits.AllowsMirror ? MostRatio : ChipRatio));
    }

    private void Search(PoseRange range, int side, (double, double) ratios, Job job)
    {
        const double ProposalError = 0.15;
        IEnumerable<Pose> proposals =
            from pose in Propose(range, side, ratios, job)
            let centre = Pair.OverlapOf(pose.ToB).Centre
            where _limits.Allow(pose.ToB.At(centre), ProposalError)
            select pose with { ToB = _limits.Model.Nearest(pose.ToB, centre) };
        Enter(_verifier.Verify(New(proposals, side), isPrecise: false, job));
    }

    private IEnumerable<Pose> Propose(PoseRange range, int side, (double, double) ratios, Job job)
    {
        Pose[] peaks = [.. _search.Run(range, side, ratios, job)];
        return Pair.Distinct(peaks.TakeWhile(peak => peak.Score >= LeastShareOfBest * peaks[0].Score), SameProposalPixels / side);
    }

    /// <summary>The proposals that are not poses which have been verified already.</summary>
    private IEnumerable<Pose> New(IEnumerable<Pose> proposals, int side) =>
        Pair.Distinct(Poses.Concat(proposals), SameProposalPixels / side).Except(Poses);

    private void Enter(Pose[] verified) => Poses = _verifier.Merge(
        Poses.Concat(verified.Where(pose => _limits.Allow(pose.ToB.At(Pair.OverlapOf(pose.ToB).Centre)))));
}
