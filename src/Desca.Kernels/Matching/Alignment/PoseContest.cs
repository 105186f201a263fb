using System.Numerics;

namespace Desca;

/// <summary>
/// Gathers verified poses for a pair. It asks one source of proposals after another until a pose stands out, and then looks
/// for that pose's rivals.
/// </summary>
internal sealed class PoseContest
{
    /// <summary>Far enough above chance that a wider search would only cost time.</summary>
    private const double DecisiveScore = 7;

    /// <summary>How far a search around a known pose goes: in turn, and as a factor on the scale.</summary>
    private const double NearDegrees = 10, NearFactor = 1.2;

    /// <summary>A guess within this share of the side of a map of the model is taken as that map.</summary>
    private const double SameShape = 0.02;

    /// <summary>The side of a thumbnail that tells the periods of a fine pattern apart.</summary>
    private const int PatternSide = 96;

    /// <summary>Proposals that are less than this many pixels of their thumbnail apart are one.</summary>
    private const double SameProposalPixels = 1.5;

    /// <summary>How far a proposal's turn, in radians, and its scale may be from those of the pose that it leads to.</summary>
    private const double ProposalError = 0.15;

    /// <summary>A proposal that is lower than this beside the best of its source is not worth verifying.</summary>
    private const double LeastShareOfBest = 0.6;

    private readonly PoseSearch _search;
    private readonly Verifier _verifier;
    private readonly SearchLimits _limits;

    public PoseContest(FieldPyramid a, FieldPyramid b, SearchLimits limits)
    {
        (Pair, _limits) = (new ImagePair(a.Image, b.Image), limits);
        (_search, _verifier) = (new PoseSearch(a, b), new Verifier(Pair, limits.Model));
    }

    public ImagePair Pair { get; }

    /// <summary>The verified poses that clearly differ from each other, the best first.</summary>
    public Pose[] Poses { get; private set; } = [];

    /// <summary>Whether a pose stands out so far that there is no need to search on.</summary>
    public bool IsDecided => BestScore >= DecisiveScore;

    private double BestScore => Poses.Length > 0 ? Poses[0].Score : 0;

    private bool AllowsStretch => _limits.Model.AtMost(AlignmentModel.Similarity) != _limits.Model;

    /// <summary>Tries a guess, and then any shift of it with a little turn and scale.</summary>
    public void TryGuess(Homography guess, Job job)
    {
        // A guess that is not of the model, such as a georeference with another pixel size, is corrected by the model.
        Vector2 centre = Pair.A.Centre;
        Homography nearest = _limits.Model.Nearest(guess, centre);
        double tolerance = SameShape * Pair.A.Side * guess.ScaleAt(centre);
        bool isOfModel = Pair.A.Corners.All(corner => Vector2.Distance(guess.Apply(corner), nearest.Apply(corner)) <= tolerance);
        guess = isOfModel ? nearest : guess;
        Enter(_verifier.Verify([new Pose(guess, 0)], isPrecise: false, job));
        if (IsDecided || !guess.IsInvertible || guess.ScaleAt(centre) is not (> 0 and < double.PositiveInfinity))
        {
            return;
        }

        AlignmentModel model = _limits.Model.AtMost(AlignmentModel.Similarity);
        PoseRange near = PoseRange.Around(
            guess,
            centre,
            model == AlignmentModel.Translation ? 0 : NearDegrees,
            model == AlignmentModel.Similarity ? NearFactor : 1);
        Pose[] shifted = _verifier.Verify(
            Propose(new(near, SearchPlan.UsualSide), job).Select(peak => Corrected(guess, peak, model)), isPrecise: false, job);

        // On a repeating subject the guess says which period is meant, unless another is clearly better.
        if (BestScore < Verdict.SureScore || shifted.Any(pose => Verdict.Close * pose.Score > BestScore))
        {
            Enter(shifted);
        }
    }

    /// <summary>Searches all poses within the limits, and their mirror images.</summary>
    public void SearchAll(Job job)
    {
        SearchPlan[] plans = [.. SearchPlan.Covering(_limits.Range(Pair), AllowsStretch, _limits.AllowsMirror)];
        for (int i = 0; i < plans.Length && !IsDecided; i++)
        {
            Search(plans[i], job.Part((double)i / plans.Length, (i + 1.0) / plans.Length));
        }

        SearchShifts(job.Quiet);
    }

    /// <summary>Searches the poses that are related to the leader, and so may fit as well or better.</summary>
    public void SearchRivals(Job job)
    {
        // A middling score may come from a fit of one part, where another stretch would fit the whole.
        PoseRange near = AroundLeader(NearDegrees, NearFactor);
        foreach (PoseRange stretched in AllowsStretch && !IsDecided ? SearchPlan.Stretches(near) : [])
        {
            Search(new(stretched, SearchPlan.UsualSide), job);
        }

        // A symmetric subject also fits mirrored, about any axis.
        PoseRange same = AroundLeader(degrees: 0, factor: 1);
        Search(new(same.Mirrored with { MostDegrees = 180 }, SearchPlan.UsualSide), job);

        // A repeating one also fits a period away.
        Homography leader = Poses[0].ToB;
        double most = SearchPlan.UsualSide * SearchPlan.LargestRatio / Pair.RoomAround(leader);
        int side = (int)Math.Clamp(Math.Min(Pair.SharedSide(leader), most), SearchPlan.UsualSide, PatternSide);
        var fine = new SearchPlan(AroundLeader(degrees: 0, factor: 1), side);
        IEnumerable<Pose> shifted = Propose(fine, job).Select(peak => Corrected(leader, peak, AlignmentModel.Translation));
        Enter(_verifier.Verify(New(shifted, fine.Side), isPrecise: true, job));
    }

    private PoseRange AroundLeader(double degrees, double factor) =>
        PoseRange.Around(Poses[0].ToB, Pair.OverlapOf(Poses[0].ToB).Centre, degrees, factor);

    /// <summary>A known map, followed by the map of a model that brings it closest to a peak.</summary>
    private Pose Corrected(Homography known, Pose peak, AlignmentModel model) =>
        peak with { ToB = model.Nearest(peak.ToB * known.Invert(), known.Apply(Pair.OverlapOf(peak.ToB).Centre)) * known };

    /// <summary>
    /// Many pairs differ only by a shift, and the usual thumbnail may blur a fine pattern that shows it, such as rings. A caption
    /// that unrelated images share fits a shift fairly well too, so only a decisive score counts.
    /// </summary>
    private void SearchShifts(Job job)
    {
        var shifts = new PoseRange([Homography.Identity], MostDegrees: 0, LeastScale: 1, MostScale: 1);
        IEnumerable<Pose> best = Allowed(new(shifts, PatternSide, 0, SearchPlan.CloseRatio), job).Take(1);
        Pose[] verified = _verifier.Verify(New(best, PatternSide), isPrecise: false, job);
        Enter(Array.FindAll(verified, pose => pose.Score >= DecisiveScore));
    }

    private void Search(SearchPlan plan, Job job) =>
        Enter(_verifier.Verify(New(Allowed(plan, job), plan.Side), isPrecise: false, job));

    /// <summary>A search's proposals as maps of the model, without those beyond the limits.</summary>
    private IEnumerable<Pose> Allowed(SearchPlan plan, Job job) =>
        from pose in Propose(plan, job)
        let centre = Pair.OverlapOf(pose.ToB).Centre
        let toB = _limits.Model.Nearest(pose.ToB, centre)
        where _limits.Allow(pose.ToB.At(centre), ProposalError)
        select pose with { ToB = toB };

    private IEnumerable<Pose> Propose(SearchPlan plan, Job job)
    {
        Pose[] peaks = [.. _search.Run(plan, job)];
        return Pair.Distinct(
            peaks.TakeWhile(peak => peak.Score >= LeastShareOfBest * peaks[0].Score), SameProposalPixels / plan.Side);
    }

    /// <summary>The proposals that are not poses which have been verified already.</summary>
    private IEnumerable<Pose> New(IEnumerable<Pose> proposals, int side) =>
        Pair.Distinct(Poses.Concat(proposals), SameProposalPixels / side).Except(Poses);

    private void Enter(Pose[] verified) =>
        Poses = _verifier.Merge(Poses.Concat(verified.Where(pose => _limits.Allow(Pair.LinearPartOf(pose.ToB)))));
}
