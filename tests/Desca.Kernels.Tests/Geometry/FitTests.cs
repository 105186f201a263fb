using System.Numerics;

namespace Desca.Tests;

public class FitTests
{
    private static readonly Vector2[] Corners = [new(0, 0), new(400, 0), new(400, 300), new(0, 300)];

    public static TheoryData<AlignmentModel> Models =>
    [
        AlignmentModel.Translation, AlignmentModel.Rigid, AlignmentModel.Similarity, AlignmentModel.Affine,
        AlignmentModel.Homography,
    ];

    [Fact]
    public void TheBuildersTurnClockwiseOnTheScreenAndScaleAboutTheOrigin()
    {
        Assert.Equal(new Vector2(-3, 2), Homography.Rotation(90).Apply(new(2, 3)));
        Assert.Equal(new Vector2(-4, 9), Homography.Scaling(-2, 3).Apply(new(2, 3)));
        Assert.Equal(new Vector2(0.5f, 2.5f), Homography.Zoom(2).Apply(new(0, 1)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void AJacobianGivesBackTheTurnScaleAndStretch(int hand)
    {
        Jacobian found = (Homography.Rotation(-140) * Homography.Scaling(hand * 8, 2)).At(new(5, 7));

        Assert.Equal(hand < 0, found.IsMirrored);
        Assert.Equal([-140, 4, 4], new[] { found.Degrees, found.Scale, found.Stretch }.Select(value => Math.Round(value, 9)));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void EachModelPassesThroughItsFewestMatches(AlignmentModel model)
    {
        PointMatch[] matches = [.. Corners.Take(model.SampleSize()).Select(p => new PointMatch(Truth(model).Apply(p), p))];

        AssertNear(Truth(model), model.Through(matches), 1e-3);
        AssertNear(Truth(model), Homography.Fit(matches, model), 1e-3);
        Assert.Null(Homography.Fit(matches[1..], model));
    }

    [Fact]
    public void TheSolverRecoversEveryParameterOfASmallMotion()
    {
        double[] parameters = [0.1, -0.2, 0.15, 0.05, -0.1, 0.2, 0.1, -0.15];
        var motion = SmallMotion.Around(Corners);
        var equations = new MotionEquations(motion, AlignmentModel.Homography);
        foreach (Vector2 point in Corners.Append(new(100, 200)))
        {
            equations.Add(point, motion.ToMap(parameters).Apply(point) - point, 1);
        }

        Assert.Equal(parameters, equations.Solve(0), (a, b) => Math.Abs(a - b) < 2e-3);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void AMapIsFoundAmongFourTimesAsManyWrongMatches(AlignmentModel model)
    {
        var random = new Random(1);
        Vector2 Any(float range) => range * new Vector2(random.NextSingle(), 0.75f * random.NextSingle());
        PointMatch[] matches =
        [
            .. Enumerable.Range(0, 500).Select(_ => Any(400))
                .Select((p, i) => new PointMatch(Truth(model).Apply(i % 5 == 0 ? p + Any(1) - Any(1) : Any(400)), p)),
            new(new(float.NaN), default),
        ];

        Homography? found = Homography.Fit(matches, model);

        AssertNear(Truth(model), found, 0.4);
        Assert.True(model == AlignmentModel.Homography || found is { M31: 0, M32: 0, M33: 1 });
        Assert.Null(Homography.Fit(matches.Where((_, i) => i % 5 > 0), model));
    }

    [Fact]
    public void MatchesOnALineOrToOnePointDetermineNoAffineMap()
    {
        Vector2[] line = [.. Enumerable.Range(0, 20).Select(i => new Vector2(10 * i, 5 * i))];

        Assert.NotNull(Homography.Fit(line.Select(p => new PointMatch(p, p)), AlignmentModel.Similarity));
        Assert.Null(Homography.Fit(line.Select(p => new PointMatch(p, p)), AlignmentModel.Affine));
        Assert.Null(Homography.Fit(Corners.Select(p => new PointMatch(Vector2.One, p)), AlignmentModel.Affine));
        Assert.Contains("Flow", Assert.Throws<ArgumentException>(() => Homography.Fit([], AlignmentModel.Flow)).Message);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(10, false)]
    [InlineData(10, true)]
    public void MatchesBesideALineMustAgreeWithEachOther(int count, bool areRight)
    {
        var random = new Random(0);
        Vector2 Any() => new(400 * random.NextSingle(), 300 * random.NextSingle());
        PointMatch[] matches =
        [
            .. Enumerable.Range(0, 50).Select(i => new PointMatch(new(8 * i, 100), new(8 * i, 100))),
            .. Enumerable.Range(0, count).Select(_ => Any()).Select(p => new PointMatch(areRight ? p : Any(), p)),
        ];

        Assert.Equal(areRight, Homography.Fit(matches, AlignmentModel.Affine) is not null);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void RandomMatchesWithinASearchRadiusGiveNoMapUnlessATenthIsRight(AlignmentModel model)
    {
        var random = new Random(0);
        PointMatch[] noise =
        [
            .. Enumerable.Range(0, 900).Select(i => new Vector2(i % 30 * 13, i / 30 * 10))
                .Select(p => new PointMatch(p + new Vector2(random.Next(-32, 33), random.Next(-32, 33)), p)),
        ];
        IEnumerable<PointMatch> mixed = noise.Select((m, i) => i % 11 == 0 ? m with { A = m.B + new Vector2(9, -5) } : m);

        Assert.Null(Homography.Fit(noise, model));
        AssertNear(Homography.Translation(9, -5), Homography.Fit(mixed, model), 0.5);
    }

    private static Homography Truth(AlignmentModel model) => Homography.Translation(30, -12) * model switch
    {
        AlignmentModel.Translation => Homography.Identity,
        AlignmentModel.Rigid => Homography.Rotation(130),
        AlignmentModel.Similarity => Homography.Rotation(130) * Homography.Scaling(0.8),
        AlignmentModel.Affine => Homography.Rotation(130) * Homography.Scaling(-0.8, 1.2),
        _ => Homography.Rotation(130) * new Homography(1, 0.2, 0, 0, 1.1, 0, 8e-4, -5e-4, 1),
    };

    private static void AssertNear(Homography truth, Homography? found, double tolerance)
    {
        Assert.NotNull(found);
        Assert.InRange(MatchErrors.MeanDistance(found.Value, truth, Corners), 0, tolerance);
    }
}
