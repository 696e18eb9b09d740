using SoftSensor.Experiments.Estimation;
using SoftSensor.Experiments.Sites;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Experiments.Tests.Pipelines;

/// <summary>A simulated plant with wrong parameters, and a pipeline that sees only its readings.</summary>
internal sealed class WatchedSite
{
    private readonly TimeSpan _step;
    private readonly TimeSpan? _horizon;
    private readonly List<Reading> _inLaboratory = [];
    private readonly LineSettings _built;

    /// <param name="kind">The kind of plant.</param>
    /// <param name="stepSeconds">The pipeline's step.</param>
    /// <param name="edit">Changes the plant and its plant file alike.</param>
    /// <param name="horizon">How far to forecast.</param>
    /// <param name="seed">Which plant of the kind.</param>
    /// <param name="ordinaryProbes">Whether the probes have gain and zero errors, wander and holds.</param>
    /// <param name="misdescribe">Changes the plant file alone.</param>
    /// <param name="site">Changes what the plant file does not say.</param>
    public WatchedSite(
        ScenarioKind kind = ScenarioKind.Alternating,
        double stepSeconds = 60,
        Func<LineSettings, LineSettings>? edit = null,
        TimeSpan? horizon = null,
        int seed = 11,
        bool ordinaryProbes = false,
        Func<LineSettings, LineSettings>? misdescribe = null,
        Func<SiteOptions, SiteOptions>? site = null
    )
    {
        var scenario = PlantFamily.Draw(kind, seed);
        var built = edit?.Invoke(scenario.Line) ?? scenario.Line;
        _step = TimeSpan.FromSeconds(stepSeconds);
        _horizon = horizon;
        _built = built;
        Line = misdescribe?.Invoke(built) ?? built;
        var options = scenario.Options with
        {
            Step = TimeSpan.FromSeconds(Math.Min(stepSeconds, 60)),
            Events = [],
            WarmUp = TimeSpan.FromDays(8),
            Catchment = scenario.Options.Catchment with { RainsPerWeek = 0 },
            OrdinaryProbes = ordinaryProbes,
        };
        Site = new SimulatedSite(built, site?.Invoke(options) ?? options);
        Pipeline = new LinePipeline(Line, _step, horizon);
    }

    /// <summary>As the plant file has it.</summary>
    public LineSettings Line { get; private set; }

    public SimulatedSite Site { get; }

    public LinePipeline Pipeline { get; private set; }

    public LineSnapshot Last { get; private set; } = null!;

    public List<(DateTime TimeUtc, string Name, bool Active)> Alarms { get; } = [];

    /// <summary>Changes a reading, given what it measures; null loses it.</summary>
    public Func<string, double, double?> Tamper { get; set; } = (_, value) => value;

    /// <summary>How long a laboratory takes to answer. Its results keep the time of their sample.</summary>
    public TimeSpan LabDelay { get; set; }

    public VariableValue this[string name] =>
        Last.Values[Pipeline.Catalog.Variables.Select(variable => variable.Name).ToList().IndexOf($"Line1.{name}")];

    public IEnumerable<string> Raised => Alarms.Where(change => change.Active).Select(change => change.Name);

    public AlarmStatus Alarm(string name) =>
        Last.Alarms[Pipeline.Catalog.Alarms.Select(alarm => alarm.Name).ToList().IndexOf($"Line1.{name}")];

    public void RunUntilAir(bool isOn)
    {
        while (Site.Process.Aerators[^1].IsOn != isOn)
        {
            Run(1.0 / 60);
        }
    }

    public double Error(string name) => this[name].Value - Site.Truth($"Line1.{name}")!.Value;

    /// <summary>Runs on, and returns the tally of an estimate's errors over that time.</summary>
    public ErrorTally Run(double hours, string scored = "Tank1.NH4", Action? afterStep = null)
    {
        var tally = new ErrorTally();
        var readings = new List<Reading>();
        for (var endUtc = Site.TimeUtc.AddHours(hours); Site.TimeUtc < endUtc; Site.Advance())
        {
            foreach (var reading in Site.Readings)
            {
                var signal = _built.Signals[reading.Signal];
                (signal.Lab ? _inLaboratory : readings).AddRange(
                    Tamper(signal.Measures, reading.Value) is { } value
                        ? InPlantFile(reading with { Value = value })
                        : []
                );
            }

            readings.InsertRange(0, _inLaboratory.Where(IsAnswered));
            _inLaboratory.RemoveAll(IsAnswered);

            if (Site.TimeUtc.Ticks % _step.Ticks == 0)
            {
                Last = Pipeline.Step(Site.TimeUtc, [.. readings]);
                readings.Clear();
                Alarms.AddRange(
                    Last.ChangedAlarms.Select(alarm =>
                        (
                            Last.TimeUtc,
                            Pipeline.Catalog.Alarms[alarm].Name["Line1.".Length..],
                            Last.Alarms[alarm].Active
                        )
                    )
                );
                tally.Add(this[scored].Value, this[$"{scored}.StdDev"].Value, Site.Truth($"Line1.{scored}")!.Value);
                afterStep?.Invoke();
            }
        }

        return tally;
    }

    /// <summary>Gives the next step a laboratory's reading that the site did not make.</summary>
    public void HandIn(Reading result) => _inLaboratory.Add(result);

    public void Restart()
    {
        var checkpoint = Pipeline.SaveCheckpoint();
        Pipeline = new LinePipeline(Line, _step, _horizon);
        Assert.Empty(Pipeline.RestoreCheckpoint(checkpoint));
    }

    /// <summary>Restarts under an edited plant file, and returns what the log would say.</summary>
    public string Edit(Func<LineSettings, LineSettings> edit)
    {
        var checkpoint = Pipeline.SaveCheckpoint();
        Line = edit(Line);
        Pipeline = new LinePipeline(Line, _step, _horizon);
        return string.Join(' ', Pipeline.RestoreCheckpoint(checkpoint));
    }

    public void Forget() => Pipeline = new LinePipeline(Line, _step, _horizon);

    public void AssertSound()
    {
        var estimates = Pipeline
            .Catalog.Variables.Zip(Last.Values)
            .Where(pair => pair.First.Role != VariableRole.Measured);
        Assert.DoesNotContain(estimates, pair => !(pair.Second.Value is >= 0 and < double.PositiveInfinity));
    }

    /// <summary>A reading goes to the signal that has its column, wherever the plant file lists it.</summary>
    private IEnumerable<Reading> InPlantFile(Reading reading) =>
        _built.Signals[reading.Signal].Column is not { } column
            ? [reading]
            : Line
                .Signals.Index()
                .Where(signal => signal.Item.Column == column)
                .Select(signal => reading with { Signal = signal.Index });

    private bool IsAnswered(Reading sample) => sample.TimeUtc + LabDelay <= Site.TimeUtc;
}
