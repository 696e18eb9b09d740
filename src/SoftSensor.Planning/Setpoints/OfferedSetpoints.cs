using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Setpoints;

namespace SoftSensor.Planning.Setpoints;

/// <summary>The setpoints in force. They follow whichever plan they are given, but never cut a phase of the air short.</summary>
internal sealed class OfferedSetpoints
{
    private readonly LineSettings _line;
    private readonly SetpointSettings _settings;
    private readonly (int Index, Actuator Item)[] _actuators;
    private readonly double[] _values;
    private readonly DateTime[] _changedUtc;
    private readonly double[] _valuesBefore;
    private readonly DateTime[] _changedBeforeUtc;

    public OfferedSetpoints(LineSettings line, SetpointSettings settings)
    {
        _line = line;
        _settings = settings;
        _actuators = [.. Actuator.Of(line).Index().Where(entry => entry.Item.RangeIn(line, settings) is not null)];
        _values = [.. _actuators.Select(_ => double.NaN)];
        _changedUtc = new DateTime[_actuators.Length];
        _valuesBefore = new double[_actuators.Length];
        _changedBeforeUtc = new DateTime[_actuators.Length];
    }

    public IReadOnlyList<double> Values => _values;

    public IEnumerable<VariableInfo> Infos => _actuators.Select(entry => InfoOf(entry.Item));

    /// <summary>Names the values of a stored plan.</summary>
    public Series[] SeriesOf(double[] plan) =>
        [
            .. _actuators.Zip(plan.Chunk(plan.Length / _actuators.Length), (entry, values) =>
                new Series(entry.Item.Name, entry.Item.Unit, values)
            ),
        ];

    /// <summary>Takes each actuator's value from a plan.</summary>
    public void Follow(Trajectory plan, DateTime timeUtc)
    {
        _values.CopyTo(_valuesBefore, 0);
        _changedUtc.CopyTo(_changedBeforeUtc, 0);
        for (var offer = 0; offer < _actuators.Length; offer++)
        {
            var value = plan.ValueAt(plan.Setpoints[offer], timeUtc);
            if (value != _values[offer] && MayChange(offer, timeUtc))
            {
                _values[offer] = value;
                _changedUtc[offer] = timeUtc;
            }
        }
    }

    /// <summary>Takes back the last <see cref="Follow"/>, which nobody may have seen yet.</summary>
    public void Undo()
    {
        _valuesBefore.CopyTo(_values, 0);
        _changedBeforeUtc.CopyTo(_changedUtc, 0);
    }

    /// <summary>The state with some kinds of actuator as they are offered, for a plan to go on from.</summary>
    public LineState Overlay(LineState state, DateTime timeUtc, Predicate<ActuatorKind> isTaken)
    {
        var actuators = state.Actuators.ToArray();
        for (var offer = 0; offer < _actuators.Length; offer++)
        {
            if (!double.IsNaN(_values[offer]) && isTaken(_actuators[offer].Item.Kind))
            {
                var since = (timeUtc - _changedUtc[offer]).Duration();
                actuators[_actuators[offer].Index] = new ActuatorState(_values[offer], since);
            }
        }

        var heardUtc = Array.TrueForAll(_values, double.IsNaN) ? state.Operation.HeardUtc : timeUtc;
        var operation = state.Operation with { Actuators = actuators, HeardUtc = heardUtc };
        return state with { TimeUtc = timeUtc, Operation = operation };
    }

    public void PersistPhases(StateArchive archive)
    {
        foreach (var (offer, (_, actuator)) in _actuators.Index())
        {
            if (actuator.Kind == ActuatorKind.Aerating)
            {
                var phase = archive.Under(_line.Tanks[actuator.Tank].Name);
                _values[offer] = phase.Keep("aerating", _values[offer]);
                _changedUtc[offer] = phase.Keep("changed", _changedUtc[offer]);
            }
        }
    }

    public void PersistValues(StateArchive archive) => archive.KeepAll("values", _values);

    private VariableInfo InfoOf(Actuator actuator)
    {
        var description = actuator.Kind switch
        {
            ActuatorKind.Oxygen => $"Dissolved oxygen to hold in {_line.Tanks[actuator.Tank].Name}",
            ActuatorKind.Aerating => $"Whether to aerate {_line.Tanks[actuator.Tank].Name}",
            ActuatorKind.MetalDose => $"Iron to dose into {_line.Tanks[actuator.Tank].Name}",
            _ => "Internal recycle to pump",
        };
        var maximum = actuator.RangeIn(_line, _settings)!.Value.Maximum;
        return new VariableInfo(actuator.Name, VariableRole.Setpoint, actuator.Unit, description, maximum);
    }

    private bool MayChange(int offer, DateTime timeUtc)
    {
        var actuator = _actuators[offer].Item;
        if (actuator.Kind != ActuatorKind.Aerating || timeUtc < _changedUtc[offer])
        {
            return true;
        }

        var tank = actuator.TankIn(_line, _settings);
        var shortest = _values[offer] > 0 ? tank.ShortestOn : tank.ShortestOff;
        return timeUtc - _changedUtc[offer] >= shortest;
    }
}
