using SoftSensor.Estimation.Filters;
using SoftSensor.Numerics.Matrices;

namespace SoftSensor.Monitoring.Tracking;

/// <summary>
/// Follows what single corrections have done to the estimate, through every later prediction and correction, so that one can
/// be taken back. To first order that leaves none of its reading in the mean, and none of its certainty in the covariance.
/// </summary>
internal sealed class CorrectionTrace(IEstimator estimator, int slots)
{
    private readonly UpdatedMatrix _effects = new(estimator.Model.StateCount, slots);
    private readonly DenseMatrix _scratch = estimator.Transition.CreateScratch(slots);
    private readonly DenseMatrix _residuals = new(1, slots);
    private readonly double[] _stdDevs = new double[slots];

    /// <summary>Call after each of the estimator's predictions.</summary>
    public void FollowPrediction() => estimator.Transition.Apply(_effects.Current, _scratch);

    /// <summary>Call after each of the estimator's corrections.</summary>
    public void FollowCorrection()
    {
        _effects.MultiplyLeft(estimator.Gradient, _residuals);
        _effects.Add(-1, estimator.Gain, _residuals);
    }

    public void FollowReset(int state) => _effects.Current.Row(state).Clear();

    /// <summary>Starts to follow the estimator's last correction, in place of what the slot held.</summary>
    public void Mark(int slot, Innovation innovation)
    {
        var stdDev = Math.Sqrt(innovation.Variance);
        Write(slot, [.. estimator.Gain.ToArray().Select(gain => gain * stdDev), innovation.Residual / stdDev]);
    }

    public void TakeBack(int slot)
    {
        estimator.Belief.Shift(Read(slot).AsSpan(..^1), -_stdDevs[slot], amountStdDev: 1);
        _effects.Current.ClearColumn(slot);
    }

    /// <summary>How far an innovation of one standard deviation has moved each state, and then the innovation in those.</summary>
    public double[] Read(int slot)
    {
        var effects = _effects.Current;
        return [.. estimator.Model.States.Select(state => effects[state.Index, slot]), _stdDevs[slot]];
    }

    /// <summary>The reverse of <see cref="Read"/>.</summary>
    public void Write(int slot, ReadOnlySpan<double> values)
    {
        var effects = _effects.Current;
        for (var state = 0; state < estimator.Model.StateCount; state++)
        {
            effects[state, slot] = values[state];
        }

        _stdDevs[slot] = values[^1];
    }
}
