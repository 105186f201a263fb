using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// Boykov, Veksler and Zabih's α-expansion for E = Σ C(p, d_p) + Σ w_pq · min(|d_p − d_q|, truncation) over 4-neighbours.
/// </summary>
/// <param name="volume">The matching costs C.</param>
/// <param name="weight">w between two neighbours, given by index.</param>
/// <param name="truncation">The difference from which a jump costs no more.</param>
internal sealed class AlphaExpansion(CostVolume volume, Func<int, int, int> weight, int truncation)
{
    private readonly GridMaxFlow _graph = new(volume.Width, volume.Height);

    private readonly (int Right, int Down)[] _weights = [.. Enumerable.Range(0, volume.Width * volume.Height).Select(p => (
        (p + 1) % volume.Width > 0 ? weight(p, p + 1) : 0,
        p < volume.Width * (volume.Height - 1) ? weight(p, p + volume.Width) : 0))];

    /// <summary>Offers each label in turn to all pixels, until nothing changes or the cycles are used up.</summary>
    public int[] Solve(int cycles, Job job)
    {
        int[] labels = volume.WinnerTakesAll();
        for (int move = 0, idle = 0; move < cycles * volume.Labels && idle < volume.Labels; move++)
        {
            idle = Expand(labels, move % volume.Labels) ? 1 : idle + 1;
            job.Report((move + 1.0) / (cycles * volume.Labels));
        }

        return labels;
    }

    /// <summary>
    /// Gives <paramref name="alpha"/> to the set of pixels that lowers the energy most, and tells whether there is one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Expand(int[] labels, int alpha)
    {
        _graph.Clear();
        for (int p = 0; p < labels.Length; p++)
        {
            _graph.AddSinkSideCost(p, volume[p][alpha] - volume[p][labels[p]]);
            Link(labels, alpha, p, p + 1, GridMaxFlow.Right, _weights[p].Right);
            Link(labels, alpha, p, p + volume.Width, GridMaxFlow.Down, _weights[p].Down);
        }

        _graph.Solve();
        bool changed = false;
        for (int p = 0; p < labels.Length; p++)
        {
            if (_graph.IsOnSinkSide(p) && labels[p] != alpha)
            {
                (labels[p], changed) = (alpha, true);
            }
        }

        return changed;
    }

    /// <summary>
    /// A pair's four outcomes as two terminal costs and two edges. The triangle inequality keeps the edges non-negative.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int[] labels, int alpha, int p, int q, int direction, int w)
    {
        if (w == 0)
        {
            return;
        }

        int neither = w * Penalty(labels[p], labels[q]);
        int onlyP = w * Penalty(alpha, labels[q]);
        int onlyQ = w * Penalty(labels[p], alpha);
        int capacity = onlyP + onlyQ - neither, forward = capacity / 2;
        _graph.SetEdge(p, direction, forward);
        _graph.SetEdge(q, direction ^ 1, capacity - forward);
        _graph.AddSinkSideCost(p, forward - onlyQ);
        _graph.AddSinkSideCost(q, onlyQ - neither - forward);
    }

    private int Penalty(int a, int b) => Math.Min(Math.Abs(a - b), truncation);
}
