namespace Desca.Tests;

/// <summary>Graph cuts against exhaustive search.</summary>
public class GraphCutTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(9, 1)]
    [InlineData(1, 7)]
    [InlineData(4, 3)]
    public void TheCutIsTheCheapestOfAll(int width, int height)
    {
        var random = new Random(width);
        for (int round = 0; round < 150; round++)
        {
            var graph = new GridMaxFlow(width, height);
            int[] sinkCosts = [.. Enumerable.Range(0, width * height).Select(_ => random.Next(-12, 13))];
            var edges = new List<(int From, int To, int Capacity)>();
            foreach ((int p, int q, int direction) in Neighbours(width, height))
            {
                edges.AddRange((p, q, random.Next(10)), (q, p, random.Next(10)));
                graph.SetEdge(p, direction, edges[^2].Capacity);
                graph.SetEdge(q, direction ^ 1, edges[^1].Capacity);
            }

            foreach ((int pixel, int cost) in sinkCosts.Index())
            {
                graph.AddSinkSideCost(pixel, cost);
            }

            int Cut(Func<int, bool> isSink) =>
                sinkCosts.Where((_, p) => isSink(p)).Sum() + edges.Where(e => !isSink(e.From) && isSink(e.To))
                    .Sum(e => e.Capacity);

            graph.Solve();

            Assert.Equal(Enumerable.Range(0, 1 << sinkCosts.Length).Min(set => Cut(p => Has(set, p))), Cut(graph.IsOnSinkSide));
        }
    }

    [Fact]
    public void EachExpansionIsTheBestOfAll()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var problem = new Problem(3, 3, 5, seed);
            int[] labels = new Random(seed).GetItems([0, 1, 2, 3, 4], 9);
            int alpha = seed % 5;
            int best = Enumerable.Range(0, 1 << 9)
                .Min(set => problem.Energy([.. labels.Select((label, p) => Has(set, p) ? alpha : label)]));

            problem.Solver.Expand(labels, alpha);

            Assert.Equal(best, problem.Energy(labels));
        }
    }

    [Theory]
    [InlineData(2, 1.0)]
    [InlineData(4, 1.1)]
    public void TheResultIsOptimalForTwoLabelsAndNearlySoForMore(int labels, double allowed)
    {
        for (int seed = 0; seed < 25; seed++)
        {
            var problem = new Problem(3, 2, labels, seed);
            int best = Enumerable.Range(0, (int)Math.Pow(labels, 6))
                .Min(code => problem.Energy([.. Enumerable.Range(0, 6).Select(p => code / (int)Math.Pow(labels, p) % labels)]));

            Assert.InRange(problem.Energy(problem.Solver.Solve(cycles: 10, new Job(1))), best, best * allowed);
        }
    }

    private static bool Has(int set, int member) => ((set >> member) & 1) == 1;

    private static IEnumerable<(int P, int Q, int Direction)> Neighbours(int width, int height) =>
        Enumerable.Range(0, width * height).Where(p => p % width < width - 1).Select(p => (p, p + 1, GridMaxFlow.Right))
            .Concat(Enumerable.Range(0, width * (height - 1)).Select(p => (p, p + width, GridMaxFlow.Down)));

    private sealed class Problem(int width, int height, int labels, int seed)
    {
        private const int Truncation = 2;

        private readonly CostVolume _volume = Pairs.RandomCosts(width, height, labels, seed);

        public AlphaExpansion Solver => new(_volume, Weight, Truncation);

        public int Energy(int[] chosen) => chosen.Select((label, p) => (int)_volume[p][label]).Sum()
            + Neighbours(width, height).Sum(n => Weight(n.P, n.Q) * Math.Min(Math.Abs(chosen[n.P] - chosen[n.Q]), Truncation));

        private int Weight(int p, int q) => (p * 31 + q * 17 + seed) % 50;
    }
}
