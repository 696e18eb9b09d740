using System.Collections.Concurrent;
using SoftSensor.Monitoring;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Process.Randomness;

namespace SoftSensor.Experiments.Sites;

/// <summary>
/// A plant file's line as a running plant with its own controls and instruments. It starts warmed up, at its first step.
/// Only <see cref="Schedule"/> and <see cref="Events"/> may be used from other threads.
/// </summary>
public sealed class SimulatedSite
{
    private static readonly TimeSpan LongestControlStep = TimeSpan.FromMinutes(1);

    private readonly LineSettings _line;
    private readonly TimeSpan _step;
    private readonly SiteProcess _process;
    private readonly SiteInstrument[] _instruments;
    private readonly Reading[] _readings;
    private readonly (string Name, Func<double> Value)[] _truth;
    private readonly ConcurrentQueue<ScheduledEvent> _events = new();
    private readonly ConcurrentQueue<ScheduledEvent> _pending = new();
    private readonly List<ScheduledEvent> _gaps = [];
    private int _readingCount;

    /// <exception cref="BadInputException">An event needs a tank or probe that the line lacks.</exception>
    public SimulatedSite(LineSettings line, SiteOptions options, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(options.Step, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(options.AirOn + options.AirOff, TimeSpan.Zero);
        _line = line;
        _step = options.Step;
        foreach (var wanted in options.Events)
        {
            Schedule(wanted);
        }

        var random = new SeededRandom(options.Seed);
        TimeUtc = new DateTime(options.StartUtc.Ticks - (options.StartUtc.Ticks % _step.Ticks), DateTimeKind.Utc);
        _process = new SiteProcess(line, options, TimeUtc, random.Fork(0));
        _instruments =
        [
            .. Enumerable
                .Range(0, line.Signals.Count)
                .Where(signal => line.Signals[signal].Value is null)
                .Select(signal => new SiteInstrument(line, signal, _process, options, random.Fork(1 + signal))),
        ];
        _readings = new Reading[_instruments.Length];
        _truth = [.. SiteTruth.Of(line, _process)];
        TruthNames = [.. _truth.Select(truth => truth.Name)];

        TakeOnPendingEvents();
        var warmUpSteps = Math.Max(1, (long)(options.WarmUp / LongestControlStep));
        _process.Drive(TimeUtc - (warmUpSteps * LongestControlStep), LongestControlStep.TotalDays);
        for (var left = warmUpSteps - 1; left >= 0; left--)
        {
            cancellation.ThrowIfCancellationRequested();
            Run(TimeUtc.AddTicks(-left * LongestControlStep.Ticks), LongestControlStep.TotalDays);
        }

        Read();
    }

    public DateTime TimeUtc { get; private set; }

    /// <summary>This step's raw values, valid until the next step. Constants give none, and there are none in a gap.</summary>
    public ReadOnlySpan<Reading> Readings => _readings.AsSpan(0, _readingCount);

    /// <summary>The names of the estimates whose truth is known, such as <c>Line1.Tank1.Heterotrophs</c>.</summary>
    public IReadOnlyList<string> TruthNames { get; }

    /// <summary>Every event so far, past or to come.</summary>
    public IReadOnlyCollection<ScheduledEvent> Events => _events;

    /// <summary>For doing what operators do.</summary>
    internal SiteProcess Process => _process;

    /// <summary>This step's true value for a position in <see cref="TruthNames"/>.</summary>
    public double Truth(int position) => _truth[position].Value();

    /// <summary>This step's true value for one of <see cref="TruthNames"/>, or null for any other name.</summary>
    public double? Truth(string name) => Array.Find(_truth, truth => truth.Name == name).Value?.Invoke();

    /// <summary>Adds an event, which takes effect from the next step if its start has passed.</summary>
    /// <exception cref="BadInputException">The event needs a tank or probe that the line lacks.</exception>
    public ScheduledEvent Schedule(SiteEvent wanted)
    {
        var scheduled = EventPlanner.Plan(wanted, _line);
        _events.Enqueue(scheduled);
        _pending.Enqueue(scheduled);
        return scheduled;
    }

    /// <summary>Runs the plant to the next step.</summary>
    public void Advance()
    {
        TakeOnPendingEvents();
        var parts = (long)Math.Ceiling(_step / LongestControlStep);
        for (var part = 1; part <= parts; part++)
        {
            Run(TimeUtc.AddTicks(_step.Ticks * part / parts), _step.TotalDays / parts);
        }

        TimeUtc += _step;
        Read();
    }

    private void Run(DateTime untilUtc, double days)
    {
        _process.Plant.Advance(days);
        _process.Drive(untilUtc, days);
        foreach (var instrument in _instruments)
        {
            instrument.Follow(untilUtc, days);
        }
    }

    private void Read()
    {
        _readingCount = 0;
        foreach (var instrument in _instruments)
        {
            if (instrument.Read(TimeUtc) is { } value)
            {
                _readings[_readingCount++] = new Reading(instrument.Signal, TimeUtc, value);
            }
        }

        foreach (var gap in _gaps)
        {
            _readingCount = gap.Covers(TimeUtc) ? 0 : _readingCount;
        }
    }

    private void TakeOnPendingEvents()
    {
        while (_pending.TryDequeue(out var scheduled))
        {
            TakeOn(scheduled);
        }
    }

    private void TakeOn(ScheduledEvent scheduled)
    {
        switch (scheduled.Kind)
        {
            case SiteEventKind.Gap:
                _gaps.Add(scheduled);
                break;
            case SiteEventKind.Freeze or SiteEventKind.Drift or SiteEventKind.Spikes:
                _instruments.First(instrument => instrument.Signal == scheduled.Target).Add(scheduled);
                break;
            default:
                _process.Add(scheduled);
                break;
        }
    }
}
