using System.Numerics;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>The normal equations for the <see cref="SmallMotion"/> that best follows pulls on some points.</summary>
internal sealed class MotionEquations(SmallMotion motion, AlignmentModel model)
{
    private readonly int _count = model.ParameterCount();
    private readonly double[] _matrix = new double[SmallMotion.MostParameters * SmallMotion.MostParameters];
    private readonly double[] _rightSide = new double[SmallMotion.MostParameters];

    /// <summary>Adds a point that wants to move by <paramref name="miss"/>.</summary>
    public void Add(Vector2 point, Vector2 miss, float weight) => Add(point, miss * weight, new Curvature(weight, 0, weight));

    /// <summary>Adds the cost ½·dᵀ·stiffness·d − pullᵀ·d of moving a point by d.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Vector2 point, Vector2 pull, Curvature stiffness)
    {
        Span<Vector2> motions = stackalloc Vector2[SmallMotion.MostParameters];
        motion.Derivatives(point, motions);
        for (int i = 0; i < _count; i++)
        {
            Vector2 force = stiffness * motions[i];
            _rightSide[i] += motions[i].X * pull.X + motions[i].Y * pull.Y;
            for (int j = 0; j <= i; j++)
            {
                _matrix[i * _count + j] += force.X * motions[j].X + force.Y * motions[j].Y;
            }
        }
    }

    /// <summary>The parameters of least cost, by Gauss–Jordan elimination.</summary>
    /// <param name="damping">
    /// A share of the stiffness against a shift, added to every parameter's. It holds still what the points do not determine,
    /// and makes pivoting needless.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Solve(double damping)
    {
        int n = _count;
        Span<double> a = stackalloc double[n * n];
        double[] x = _rightSide[..n];
        double added = damping * (_matrix[0] + _matrix[n + 1]) / 2 + double.Epsilon;
        for (int i = 0; i < n * n; i++)
        {
            (int row, int column) = Math.DivRem(i, n);
            a[i] = _matrix[Math.Max(row, column) * n + Math.Min(row, column)] + (row == column ? added : 0);
        }

        for (int pivot = 0; pivot < n; pivot++)
        {
            for (int row = 0; row < n; row++)
            {
                double factor = row == pivot ? 0 : a[row * n + pivot] / a[pivot * n + pivot];
                x[row] -= factor * x[pivot];
                for (int column = pivot; column < n; column++)
                {
                    a[row * n + column] -= factor * a[pivot * n + column];
                }
            }
        }

        for (int i = 0; i < n; i++)
        {
            x[i] = x[i] / a[i * n + i] is double value && double.IsFinite(value) ? value : 0;
        }

        return x;
    }
}
