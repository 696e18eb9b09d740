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
    private readonly SetpointFollower _follower;

    public SteeredSite(LineSettings line, SiteOptions options)
    {
        Own = new SimulatedSite(line, options);
        Steered = new SimulatedSite(line, options);
        Pipeline = new LinePipeline(line, options.Step);
        _follower = new SetpointFollower(line, options, Pipeline.Catalog);
    }

    public SimulatedSite Own { get; }

    public SimulatedSite Steered { get; }

    public LinePipeline Pipeline { get; }

    public LineSnapshot Last { get; private set; } = null!;

    public bool Follows { get; set; }

    /// <summary>Changes a reading on its way to the pipeline.</summary>
    public Func<Reading, Reading> Tamper { get; set; } = reading => reading;

    /// <summary>A published value, by its name within the line.</summary>
    public double this[string name] => _follower.ValueOf(Last, name).Value;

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
            _follower.Act(Steered, Last, Follows);
            Own.Advance();
            Steered.Advance();
            afterStep?.Invoke();
        }
    }
}
