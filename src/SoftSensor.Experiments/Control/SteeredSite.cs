using SoftSensor.Experiments.Sites;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Process.Kinetics;

namespace SoftSensor.Experiments.Control;

/// <summary>
/// Two copies of a simulated site on the same sewage. One stays under its own PLC. The other is watched by a pipeline, and can be
/// switched to its setpoints, which it then takes only while they are valid.
/// </summary>
internal sealed class SteeredSite
{
    private readonly LineSettings _line;
    private readonly SiteOptions _options;
    private readonly IReadOnlyList<Actuator> _actuators;
    private readonly Dictionary<string, int> _positions;

    public SteeredSite(LineSettings line, SiteOptions options)
    {
        _line = line;
        _options = options;
        _actuators = Actuator.Of(line);
        Own = new SimulatedSite(line, options);
        Steered = new SimulatedSite(line, options);
        Pipeline = new LinePipeline(line, options.Step);
        _positions = Pipeline.Catalog.Variables.Index().ToDictionary(each => each.Item.Name, each => each.Index);
    }

    public SimulatedSite Own { get; }

    public SimulatedSite Steered { get; }

    public LinePipeline Pipeline { get; }

    public LineSnapshot Last { get; private set; } = null!;

    public bool Follows { get; set; }

    /// <summary>Changes a reading on its way to the pipeline.</summary>
    public Func<Reading, Reading> Tamper { get; set; } = reading => reading;

    /// <summary>A published value, by its name within the line.</summary>
    public double this[string name] => ValueOf(name).Value;

    public static double EffluentNh4MgL(SimulatedSite site)
    {
        Span<double> effluent = stackalloc double[Asm1Component.Count];
        site.Process.Plant.Effluent(effluent);
        return effluent[Asm1Component.Ammonium];
    }

    public void Run(TimeSpan length, Action? afterStep = null)
    {
        for (var endUtc = Own.TimeUtc + length; Own.TimeUtc < endUtc; )
        {
            Last = Pipeline.Step(Steered.TimeUtc, [.. Steered.Readings.ToArray().Select(Tamper)]);
            if (_line.Setpoints?.Every is not null)
            {
                SetAir(Follows && this["Setpoints.Valid"] > 0);
            }

            if (
                Follows
                && _line.Setpoints?.WasteSludge is not null
                && ValueOf("WasteSludge.Flow.Setpoint") is { Quality: ValueQuality.Good } waste
            )
            {
                Steered.Process.Plant.Inputs.WasteSludgeM3PerDay = waste.Value;
            }

            Own.Advance();
            Steered.Advance();
            afterStep?.Invoke();
        }
    }

    private VariableValue ValueOf(string name) => Last.Values[_positions[$"{_line.Name}.{name}"]];

    private void SetAir(bool isTaken)
    {
        foreach (
            var actuator in _actuators.Where(actuator => actuator.Kind is ActuatorKind.Oxygen or ActuatorKind.Aerating)
        )
        {
            var aerator = Steered.Process.Aerators[actuator.Tank];
            var value = Last.Values[_positions[actuator.Name]].Value;
            if (actuator.Kind == ActuatorKind.Aerating)
            {
                aerator.IsRested = isTaken && value == 0;
            }
            else
            {
                aerator.Options = isTaken
                    ? _options with
                    {
                        OxygenSetpointMgL = value,
                        AirOff = TimeSpan.Zero,
                    }
                    : _options;
            }
        }
    }
}
