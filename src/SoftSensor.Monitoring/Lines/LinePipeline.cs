using System.Collections.Immutable;
using System.Runtime.InteropServices;
using SoftSensor.Monitoring.Accounts;
using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Diagnosis;
using SoftSensor.Monitoring.Directives;
using SoftSensor.Monitoring.Learning;
using SoftSensor.Monitoring.Outlooks;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Rivers;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Tracking;
using SoftSensor.Monitoring.Variables;
using SoftSensor.Monitoring.Verdicts;
using SoftSensor.Planning.Lines;
using SoftSensor.Planning.Setpoints;

namespace SoftSensor.Monitoring.Lines;

/// <summary>One line's path from readings to a snapshot. It has no clock and does no I/O, and is not thread-safe.</summary>
public sealed class LinePipeline
{
    private readonly LineTracker _tracker;
    private readonly AlarmSet _alarms;
    private readonly LineDiagnosis _diagnosis;
    private readonly LineLearning _learning;
    private readonly LineVariables _variables;
    private readonly LineJudge _judge;
    private readonly LineAccountant _accountant;
    private readonly DriverVariables _drivers;
    private readonly LimitWatch[] _limits;
    private readonly EffluentDelay _effluent;
    private readonly RiverVariables? _riverVariables;
    private readonly List<Directive> _directives = [];
    private readonly List<string?> _notices = [];

    public LinePipeline(LineSettings line, TimeSpan step, TimeSpan? forecastHorizon = null)
    {
        _tracker = new LineTracker(line, step);
        _alarms = new AlarmSet(line.Name);
        _effluent = new EffluentDelay(Result);
        if (line.River is not null)
        {
            River = new RiverTracker(Result, _effluent, line.River);
            _riverVariables = new RiverVariables(Result, River, forecastHorizon);
        }

        _diagnosis = new LineDiagnosis(Result, _alarms, River?.Probes ?? []);
        _tracker.Apply(_diagnosis.Watch);
        _learning = new LineLearning(Result, step, forecastHorizon);
        _variables = new LineVariables(Result, _learning);
        _judge = new LineJudge(Result);
        _accountant = new LineAccountant(Result);
        _drivers = new DriverVariables(line.Name, Result.Signals);
        VariableInfo[] estimates = [.. _variables.Infos, .. _riverVariables?.Infos ?? []];
        _limits = [.. LimitWatch.For(line, estimates, _alarms)];
        Planning = new LinePlanning(Result, _effluent, River);
        Catalog = new LineCatalog(line.Name, [.. estimates, .. Planning.Infos], _alarms.Catalog)
        {
            Drivers = _drivers.Infos,
        };
    }

    public LineCatalog Catalog { get; }

    internal ITickResult Result => _tracker.Result;

    internal RiverTracker? River { get; }

    internal LinePlanning Planning { get; }

    internal SetpointSchedule? Setpoints => Planning.Schedule;

    /// <summary>Advances to a later step, given the readings that arrived since the last one, in time order and none stamped after it.</summary>
    public LineSnapshot Step(DateTime timeUtc, ReadOnlySpan<Reading> readings)
    {
        _notices.Clear();
        Planning.BeginStep();
        var signals = Result.Signals;
        signals.JumpTo(TickGrid.StartOf(signals.NowUtc, timeUtc));
        do
        {
            var (endUtc, count) = TickGrid.Next(signals.NowUtc, timeUtc, readings);
            Tick(endUtc, readings[..count]);
            readings = readings[count..];
        } while (signals.NowUtc < timeUtc);

        _notices.Add(_tracker.TakeNotice());
        _learning.Step(_directives);
        ApplyDirectives();
        var values = _variables.Read().AddRange(_riverVariables?.Read() ?? []);
        foreach (var limit in _limits)
        {
            limit.Update(timeUtc, Result.HasStarted ? values[limit.Position].Value : double.NaN);
        }

        values = values.AddRange(Planning.EndStep(timeUtc, _variables.Quality));
        if (Setpoints is not null)
        {
            _notices.Add(Setpoints.TakeNotice());
            _diagnosis.IsPlanned = Setpoints.IsPlanned;
        }

        var changed = _alarms.Publish(timeUtc);
        return new LineSnapshot(timeUtc, values, _alarms.Published, changed, [.. _notices.OfType<string>()])
        {
            Verdict = _judge.Step(_variables.Quality),
        };
    }

    /// <summary>As of the last step. A replay needs neither this nor the drivers, so a step does not give them.</summary>
    internal LineAccount ReadAccount() => _accountant.Read();

    internal ImmutableArray<VariableValue> ReadDrivers() => _drivers.Read();

    /// <summary>What the estimator knows as of the last step, to plan from.</summary>
    public LineState CaptureState() => Planning.Capture();

    /// <summary>Everything that the line has learned, as of the last step.</summary>
    public byte[] SaveCheckpoint() => CheckpointFormat.Write(archive => Persist(archive));

    /// <summary>Call on a new pipeline. Returns a sentence for each thing that a changed plant file or version made it start afresh.</summary>
    /// <exception cref="InvalidDataException">The checkpoint is damaged, and nothing was restored.</exception>
    public IReadOnlyList<string> RestoreCheckpoint(ReadOnlySpan<byte> checkpoint) =>
        Persist(CheckpointFormat.Read(checkpoint));

    internal List<string> Persist(StateArchive archive)
    {
        var sentences = Revisions.Keep(archive);
        var changes = PlantChanges.Keep(archive, Result.Equations.Line);
        _tracker.Persist(archive, changes);
        _effluent.Persist(archive.Under("effluent"));
        _judge.Persist(archive.Under("verdict"), changes);
        River?.Persist(archive.Under("river"), changes);
        Planning.Persist(archive, changes);
        _alarms.Persist(archive.Under("alarms"));
        _diagnosis.Persist(archive.Under("causes"), changes, _directives);
        foreach (var limit in _limits)
        {
            limit.Persist(archive.Under("limits"));
        }

        _learning.Persist(archive.Under("learning"), changes, _directives);
        ApplyDirectives();
        _tracker.PersistShadow(archive.Under("learning/trials/copy"));
        sentences.AddRange(changes.Sentences);
        if (archive.Lost.Count > 0)
        {
            sentences.Add(
                $"This version cannot read some of what {Catalog.Line} had learned, which starts afresh: {string.Join(", ", archive.Lost)}."
            );
        }

        return sentences;
    }

    private void Tick(DateTime endUtc, ReadOnlySpan<Reading> readings)
    {
        var result = _tracker.Tick(endUtc, readings);
        _diagnosis.Update(_directives, _notices);
        ApplyDirectives();
        _learning.Tick(result.Days);
        _effluent.Tick(result.Days);
        _judge.Tick();
        _notices.Add(result.Restart);
        _notices.Add(River?.Tick(result.Days));
        Planning.Tick();
    }

    private void ApplyDirectives()
    {
        _tracker.Apply(CollectionsMarshal.AsSpan(_directives));
        _directives.Clear();
    }
}
