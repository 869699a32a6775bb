using MathNet.Numerics.LinearAlgebra;

namespace Ceibo.Survey.Refitting;

/// <summary>The most probable parameters, and how far each observation moves them.</summary>
/// <param name="Covariance">The inverse of the cost's curvature.</param>
/// <param name="Influences">A row for each observation, and then one for each prior.</param>
internal sealed record Optimum(double[] Parameters, Matrix<double> Covariance, Matrix<double> Influences)
{
    private const int MostSteps = 200;
    private const double Nudge = 1e-3;
    private const double SettledCost = 1e-5;
    private const double LeastDamping = 1e-3;
    private const double MostDamping = 1e9;

    /// <summary>Newton's method with Levenberg's damping, since the intervals need the curvature anyway.</summary>
    /// <returns>Null when it finds no minimum.</returns>
    public static Optimum? Find(Func<double[], double[]> costs, Prior[] priors)
    {
        var at = CreateVector.DenseOfEnumerable(priors.Select(prior => prior.Mean));
        var start = at.Clone();
        var stiffness = CreateMatrix.DenseOfDiagonalArray([.. priors.Select(prior => 1 / (prior.Sigma * prior.Sigma))]);
        double Total(Vector<double> point) => costs([.. point]).Sum() + ((point - start) * stiffness * (point - start) / 2);

        var damping = 100.0;
        for (var step = 0; step < MostSteps; step++)
        {
            var (slopes, curvature) = Differentiate(costs, [.. at]);
            curvature += stiffness;
            var (gradient, cost) = (slopes.ColumnSums() + (stiffness * (at - start)), Total(at));
            if (!double.IsFinite(curvature.FrobeniusNorm()))
            {
                return null;
            }

            var flattest = curvature.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);
            if (flattest > 0 && gradient * curvature.Solve(gradient) < SettledCost)
            {
                var covariance = curvature.Inverse();
                return new Optimum([.. at], covariance, slopes.Stack(stiffness.PointwiseSqrt()) * covariance);
            }

            Vector<double> Next() =>
                at - (curvature + CreateMatrix.DenseDiagonal(at.Count, damping - Math.Min(0, flattest))).Solve(gradient);
            while (!(Total(Next()) < cost))
            {
                damping *= 4;
                if (damping > MostDamping)
                {
                    return null;
                }
            }

            (at, damping) = (Next(), Math.Max(LeastDamping, damping / 8));
        }

        return null;
    }

    /// <summary>Each observation's gradient, and the curvature of their sum.</summary>
    private static (Matrix<double> Slopes, Matrix<double> Curvature) Differentiate(Func<double[], double[]> costs, double[] at)
    {
        double[] Nudged(double by, params int[] axes) =>
            costs([.. at.Select((value, axis) => axes.Contains(axis) ? value + by : value)]);

        var here = costs(at).Sum();
        var up = at.Select((_, axis) => Nudged(Nudge, axis)).ToArray();
        var down = at.Select((_, axis) => Nudged(-Nudge, axis)).ToArray();
        var bends = up.Zip(down, (above, below) => above.Sum() + below.Sum() - (2 * here)).ToArray();
        var curvature = CreateMatrix.DenseOfDiagonalArray(bends);
        for (var row = 0; row < at.Length; row++)
        {
            for (var column = 0; column < row; column++)
            {
                var both = Nudged(Nudge, row, column).Sum() + Nudged(-Nudge, row, column).Sum() - (2 * here);
                curvature[row, column] = curvature[column, row] = (both - bends[row] - bends[column]) / 2;
            }
        }

        return (
            CreateMatrix.Dense(up[0].Length, at.Length, (row, axis) => (up[axis][row] - down[axis][row]) / (2 * Nudge)),
            curvature / (Nudge * Nudge));
    }
}
