using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Statistics;
using SoftSensor.Planning.Setpoints;

namespace SoftSensor.Planning.Operation;

/// <summary>
/// Holds each followed plan's first prediction of a concentration against what came of it, and integrates the error into a rate
/// that later plans add to the model. That is the input disturbance of offset-free MPC: it rests only once the errors average zero.
/// </summary>
internal sealed class ErrorIntegrator(ITickResult line, Quantity quantity)
{
    // Long against a cycle of the air, whose errors cancel, and short against a change of the weather.
    private const double IntegralDays = 0.25;
    private const double MemoryDays = 1;

    // A larger error in one step is an upset or a faulty probe.
    private const double LargestErrorMgL = 1;

    private readonly int _state = line.Equations.Tanks[^1].StateOf(quantity).Index;
    private double _missingMgLPerDay;
    private RunningMean _squaredError;
    private double _predictedMgL = double.NaN;
    private DateTime _dueUtc;

    public PredictionError Error => new(_missingMgLPerDay, Math.Sqrt(_squaredError.Value));

    /// <summary>Takes a plan's prediction, unless an earlier one is still to come true.</summary>
    public void Expect(double predictedMgL, DateTime dueUtc)
    {
        if (double.IsNaN(_predictedMgL) && dueUtc > line.Signals.NowUtc)
        {
            _predictedMgL = predictedMgL;
            _dueUtc = dueUtc;
        }
    }

    /// <param name="isFair">Whether the plant follows the plan, with nothing amiss. Otherwise the correction fades.</param>
    public void Tick(bool isFair)
    {
        var untilDue = _dueUtc - line.Signals.NowUtc;
        if (!isFair || untilDue > LinePlanner.Step)
        {
            _predictedMgL = double.NaN;
            _missingMgLPerDay *= Math.Exp(-line.Days / MemoryDays);
        }
        else if (untilDue <= TimeSpan.Zero && !double.IsNaN(_predictedMgL))
        {
            Add(line.Filter.Concentration(_state).Value - _predictedMgL);
            _predictedMgL = double.NaN;
        }
    }

    public void Persist(StateArchive archive)
    {
        _missingMgLPerDay = archive.Keep("missing", _missingMgLPerDay);
        _squaredError = archive.Keep("squared", _squaredError);
        _predictedMgL = archive.Keep("predicted", _predictedMgL);
        _dueUtc = archive.Keep("due", _dueUtc);
    }

    private void Add(double errorMgL)
    {
        if (!double.IsFinite(errorMgL))
        {
            return;
        }

        var stepDays = LinePlanner.Step.TotalDays;
        var boundedMgL = Math.Clamp(errorMgL, -LargestErrorMgL, LargestErrorMgL);
        var largestPerDay = LargestErrorMgL / stepDays;
        _missingMgLPerDay = Math.Clamp(_missingMgLPerDay + (boundedMgL / IntegralDays), -largestPerDay, largestPerDay);
        _squaredError.Add(boundedMgL * boundedMgL, stepDays, MemoryDays);
    }
}
