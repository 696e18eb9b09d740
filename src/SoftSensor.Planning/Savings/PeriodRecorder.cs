using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Planning.Operation;
using SoftSensor.Planning.Setpoints;

namespace SoftSensor.Planning.Savings;

/// <summary>One planning step that has passed, as the planning model can run it again.</summary>
/// <param name="Days">Its length.</param>
/// <param name="Start">The model's states at its start.</param>
/// <param name="End">The line at its end.</param>
/// <param name="Disturbances">With the mean of each flow.</param>
/// <param name="Actuators">The mean of each; for DO, while the air was on.</param>
/// <param name="Power">The mean.</param>
/// <param name="InfluentM3">The water that it treated.</param>
/// <param name="FitPercent">How well the model explained the plant.</param>
internal sealed record Period(
    double Days,
    double[] Start,
    LineState End,
    double[] Disturbances,
    double[] Actuators,
    Power Power,
    double InfluentM3,
    double FitPercent
);

/// <summary>Sums ticks into planning steps.</summary>
internal sealed class PeriodRecorder(
    ITickResult line,
    LineOperation operation,
    PlanningModel model,
    Func<LineState> capture
)
{
    private static readonly StepGrid Grid = new(LinePlanner.Step);

    private readonly double[] _inputDays = new double[line.Equations.Model.InputCount];
    private readonly double[] _onDays = new double[line.Equations.Tanks.Count];
    private readonly double[] _oxygenDays = new double[line.Equations.Tanks.Count];
    private double[] _start = [];
    private DateTime _startUtc;
    private double _days;
    private double _usedKWh;
    private double _byTransferKWh;

    /// <summary>Returns a period when this tick ends one.</summary>
    public Period? Add(Power power)
    {
        var days = line.Days;
        _days += days;
        _usedKWh += power.Used * days;
        _byTransferKWh += power.ByTransfer * days;
        for (var input = 0; input < _inputDays.Length; input++)
        {
            _inputDays[input] += line.Filter.Inputs[input] * days;
        }

        foreach (var reading in operation.Air.Where(reading => reading.IsOn))
        {
            _onDays[reading.Tank] += days;
            _oxygenDays[reading.Tank] += reading.OxygenMgL * days;
        }

        return _start.Length == 0 || Grid.AtOrBefore(line.Signals.NowUtc) != _startUtc ? Close() : null;
    }

    /// <summary>Drops the period under way.</summary>
    public void Interrupt() => _start = [];

    public void Persist(StateArchive archive)
    {
        _start = archive.Keep("start", _start);
        _startUtc = archive.Keep("startTime", _startUtc);
        _days = archive.Keep("days", _days);
        _usedKWh = archive.Keep("used", _usedKWh);
        _byTransferKWh = archive.Keep("byTransfer", _byTransferKWh);
        bool Keep(string name, double[] sums) =>
            archive.Keep(name, sums).AsSpan() is var kept && kept.Length == sums.Length && kept.TryCopyTo(sums);
        var isWhole = Keep("inputs", _inputDays) & Keep("on", _onDays) & Keep("oxygen", _oxygenDays);
        if (!isWhole || _start.Length != model.Rates.Count)
        {
            Interrupt();
        }
    }

    private Period? Close()
    {
        var end = capture();
        var period = _start.Length > 0 ? Summarise(end) : null;
        _start = model.Start(end);
        _startUtc = Grid.AtOrBefore(end.TimeUtc);
        _days = _usedKWh = _byTransferKWh = 0;
        Array.Clear(_inputDays);
        Array.Clear(_onDays);
        Array.Clear(_oxygenDays);
        return period;
    }

    private Period Summarise(LineState end)
    {
        var equations = line.Equations;
        var inputs = Array.ConvertAll(_inputDays, sum => sum / _days);
        var disturbances = model.Disturbances(end, daysAhead: 0);
        inputs.CopyTo(disturbances, 0);
        double MeanOf(Actuator actuator) =>
            actuator.Kind switch
            {
                ActuatorKind.Recycle => inputs[equations.Flows.InternalRecycle.Index],
                ActuatorKind.MetalDose => inputs[equations.MetalDose!.Index],
                ActuatorKind.Aerating => _onDays[actuator.Tank] / _days,
                _ => _onDays[actuator.Tank] > 0 ? _oxygenDays[actuator.Tank] / _onDays[actuator.Tank] : 0,
            };

        var power = new Power(_usedKWh / _days, _byTransferKWh / _days);
        var influentM3 = _inputDays[equations.Flows.Influent.Index];
        return new(
            _days,
            _start,
            end,
            disturbances,
            [.. model.Actuators.Select(MeanOf)],
            power,
            influentM3,
            line.Fit.Percent
        );
    }
}
