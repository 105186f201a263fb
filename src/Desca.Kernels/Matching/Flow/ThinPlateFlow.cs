using System.Numerics;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// A thin plate fitted to the matches of one level. It carries the flow across flat and noisy areas,
/// where a first-order optimiser leaves steps and plateaus, and along edges, which pin only one direction.
/// </summary>
internal sealed class ThinPlateFlow
{
    private const int Spacing = 8;
    private const int Iterations = 80;
    private const float Bending = 0.25f;
    private const float Tension = 0.0005f;

    /// <summary>
    /// What a coarser level's evidence counts for: it is blurred, but it is all there is where fine detail is noise.
    /// </summary>
    private const float InheritedShare = 0.004f;

    private readonly int _columns;
    private readonly int _rows;
    private readonly Vector2[] _nodes;

    /// <summary>What the coarser levels know of each node: the sum of their evidence E, and of E times the flow.</summary>
    private readonly (PrecisionMatrix Precision, Vector2 Pull)[] _inherited;
    private (PrecisionMatrix Precision, Vector2 Pull)[] _known = [];
    private bool _isFitted;

    /// <summary>Starts a level's plate from that of the level of half the size, if there is one.</summary>
    public ThinPlateFlow(int width, int height, ThinPlateFlow? coarser)
    {
        (_columns, _rows) = (width / Spacing + 2, height / Spacing + 2);
        _nodes = new Vector2[_columns * _rows];
        _inherited = new (PrecisionMatrix, Vector2)[_nodes.Length];
        _isFitted = coarser is not null;
        for (int i = 0; coarser is not null && i < _nodes.Length; i++)
        {
            (int row, int column) = Math.DivRem(i, _columns);
            _nodes[i] = 2 * coarser.At(new Vector2(column, row) * Spacing / 2 - new Vector2(0.25f));
            int parent =
                Math.Min((row + 1) / 2, coarser._rows - 1) * coarser._columns + Math.Min((column + 1) / 2, coarser._columns - 1);
            PrecisionMatrix evidence = coarser._known[parent].Precision * InheritedShare;
            _inherited[i] = (evidence, evidence * _nodes[i]);
        }
    }

    /// <summary>The plate's flow at a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector2 At(Vector2 position)
    {
        position = Vector2.ClampNative(position / Spacing, default, new Vector2(_columns - 1, _rows - 1));
        int column = Math.Min((int)position.X, _columns - 2);
        int row = Math.Min((int)position.Y, _rows - 2);
        int node = row * _columns + column;
        return Vector2.Lerp(
            Vector2.Lerp(_nodes[node], _nodes[node + 1], position.X - column),
            Vector2.Lerp(_nodes[node + _columns], _nodes[node + _columns + 1], position.X - column),
            position.Y - row);
    }

    /// <summary>
    /// Image B moved back by the plate's flow, which takes most of the stretch and shear out of its descriptors.
    /// </summary>
    public GrayImage Unbend(GrayImage b, Job job)
    {
        var last = new Vector2(b.Width - 1, b.Height - 1);
        return Resampling.Remap(b, b.Width, b.Height, p => Vector2.Clamp(p + At(p), default, last), job);
    }

    /// <summary>Fits the plate to a level's matches, with less and less trust in those far from it.</summary>
    public void Fit(CheckedFlow flow, Job job)
    {
        foreach (float tolerance in _isFitted ? [1.5f, 0.5f, 0.5f] : (ReadOnlySpan<float>)[1000, 1000, 3, 1.5f, 0.5f])
        {
            job.Cancellation.ThrowIfCancellationRequested();
            Gather(flow, tolerance);
            Relax();
        }

        _isFitted = true;
    }

    /// <summary>Gives each node the evidence of the matches nearest to it, weighted by Cauchy's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(CheckedFlow flow, float tolerance)
    {
        _known = [.. _inherited];
        for (int pixel = 0; pixel < flow.Measurements.Length; pixel++)
        {
            if (flow.Measurements[pixel] is { Precision.Trace: > 1e-12f } measured)
            {
                Vector2 position = flow.PositionOf(pixel);
                Vector2 miss = measured.Flow - At(position);
                Vector2 cell = Vector2.Round(position / Spacing);
                float squaredMiss = Vector2.Dot(miss, measured.Precision * miss) / measured.Precision.Trace;
                PrecisionMatrix trusted = measured.Precision * (1 / (1 + squaredMiss / (tolerance * tolerance)));
                int node = (int)cell.Y * _columns + (int)cell.X;
                _known[node] = (_known[node].Precision + trusted, _known[node].Pull + trusted * (_nodes[node] + miss));
            }
        }
    }

    /// <summary>
    /// Moves the nodes to where the pull of the evidence balances the plate's stiffness, by conjugate gradients.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax()
    {
        PrecisionMatrix[] evidence = Array.ConvertAll(_known, k => k.Precision);
        var residual = new Vector2[_nodes.Length];
        Vector2[] direction = new Vector2[_nodes.Length];
        Vector2[] response = new Vector2[_nodes.Length];
        Vector2[] scaled = new Vector2[_nodes.Length];
        Stiffness(_nodes, response);
        for (int i = 0; i < _nodes.Length; i++)
        {
            residual[i] = _known[i].Pull - evidence[i] * _nodes[i] - response[i];
        }

        double previous = 1;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            double energy = 0, curvature = 0;
            for (int i = 0; i < _nodes.Length; i++)
            {
                scaled[i] = (evidence[i] + PrecisionMatrix.Isotropic(20 * Bending + 4 * Tension)).Solve(residual[i]);
                energy += Vector2.Dot(residual[i], scaled[i]);
            }

            if (energy < 1e-12)
            {
                return;
            }

            for (int i = 0; i < _nodes.Length; i++)
            {
                direction[i] = scaled[i] + (float)(energy / previous) * direction[i];
            }

            Stiffness(direction, response);
            for (int i = 0; i < _nodes.Length; i++)
            {
                response[i] += evidence[i] * direction[i];
                curvature += Vector2.Dot(direction[i], response[i]);
            }

            for (int i = 0; i < _nodes.Length && curvature > 0; i++)
            {
                _nodes[i] += (float)(energy / curvature) * direction[i];
                residual[i] -= (float)(energy / curvature) * response[i];
            }

            previous = energy;
        }
    }

    /// <summary>The force with which the plate resists a shape: the gradient of its bending and stretching energy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stiffness(Vector2[] shape, Vector2[] force)
    {
        var laplacian = new Vector2[shape.Length];
        Laplace(shape, laplacian);
        Laplace(laplacian, force);
        for (int i = 0; i < shape.Length; i++)
        {
            force[i] = Bending * force[i] + Tension * laplacian[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Laplace(Vector2[] shape, Vector2[] result)
    {
        for (int row = 0, i = 0; row < _rows; row++)
        {
            int up = row > 0 ? _columns : 0, down = row < _rows - 1 ? _columns : 0;
            for (int column = 0; column < _columns; column++, i++)
            {
                int left = column > 0 ? 1 : 0, right = column < _columns - 1 ? 1 : 0;
                result[i] = 4 * shape[i] - shape[i - up] - shape[i + down] - shape[i - left] - shape[i + right];
            }
        }
    }
}
