using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Planning.Setpoints;

namespace SoftSensor.Planning.Operation;

/// <summary>What the plans asked of each actuator during the last tick, and for how long they have.</summary>
internal sealed class OfferRecord(IReadOnlyList<Actuator> actuators)
{
    private readonly List<Actuator> _actuators = [.. actuators];
    private readonly Series?[] _series = new Series?[actuators.Count];
    private double[] _values = [.. actuators.Select(_ => double.NaN)];
    private double[] _secondsHeld = new double[actuators.Count];
    private Trajectory? _plan;
    private DateTime _untilUtc;

    public bool IsPlanned => Array.Exists(_values, double.IsFinite);

    public void Take(Trajectory? plan, DateTime untilUtc)
    {
        _untilUtc = untilUtc;
        if (!ReferenceEquals(plan, _plan))
        {
            _plan = plan;
            foreach (var (index, actuator) in _actuators.Index())
            {
                _series[index] = plan?.Setpoints.FirstOrDefault(series => series.Name == actuator.Name);
            }
        }
    }

    public void Advance(DateTime nowUtc, double days)
    {
        var middleUtc = nowUtc.AddDays(-days / 2);
        var holds = middleUtc >= _plan?.StartUtc && middleUtc <= _untilUtc;
        for (var index = 0; index < _values.Length; index++)
        {
            var value = holds && _series[index] is { } series ? _plan!.ValueAt(series, middleUtc) : double.NaN;
            var secondsBefore = value == _values[index] ? _secondsHeld[index] : 0;
            _secondsHeld[index] = secondsBefore + (days * TimeSpan.SecondsPerDay);
            _values[index] = value;
        }
    }

    /// <summary>Null for an actuator that no plan sets.</summary>
    public ActuatorState? Of(Actuator actuator) =>
        Of(actuator.Kind, actuator.Tank) is { Value: not double.NaN } offered ? offered : null;

    public ActuatorState Of(ActuatorKind kind, int tank)
    {
        var index = _actuators.FindIndex(actuator => actuator.Kind == kind && actuator.Tank == tank);
        return new(_values[index], TimeSpan.FromSeconds(Math.Round(_secondsHeld[index])));
    }

    public void Persist(StateArchive archive)
    {
        var values = archive.Keep("values", _values);
        var secondsHeld = archive.Keep("held", _secondsHeld);
        if (values.Length == _values.Length)
        {
            _values = values;
            _secondsHeld = secondsHeld;
        }
    }
}
