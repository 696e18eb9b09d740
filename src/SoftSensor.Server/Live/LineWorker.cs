using System.Threading.Channels;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Server.Alarms;
using SoftSensor.Server.Clocks;
using SoftSensor.Server.Laboratory;
using SoftSensor.Server.Stepping;
using SoftSensor.Server.Storage;

namespace SoftSensor.Server.Live;

internal delegate void StepTimer(TimeSpan duration);

/// <summary>Runs one line's steps in order on the thread pool, and publishes the results. Nothing that goes wrong here reaches another line.</summary>
internal sealed partial class LineWorker(
    int line,
    LineStepper stepper,
    LineJournal journal,
    LabBook laboratory,
    SnapshotHub hub,
    AlarmBoard alarms,
    FailedLines failures,
    StepTimer timer,
    ILogger log
)
{
    public const int LongestBacklog = 10_000;

    // An empty entry stands for the loss of the link, which must keep its place among the steps.
    private readonly Channel<(StepInput? Step, TaskCompletionSource<DateTime>? CaughtUp)> _work =
        Channel.CreateBounded<(StepInput?, TaskCompletionSource<DateTime>?)>(
            new BoundedChannelOptions(LongestBacklog)
            {
                SingleReader = true,
                FullMode = BoundedChannelFullMode.DropOldest,
            }
        );

    private readonly LineCatalog _catalog = hub.Catalogs[line];
    private readonly RecoveringLine _estimator = new(hub.Catalogs[line].Line, stepper, journal, log);
    private readonly HashSet<string> _failingDuties = [];
    private readonly VerdictLog _verdicts = new(hub.Catalogs[line].Line, log);
    private bool _isOverrun;
    private string? _shownSetback;

    public void Post(StepInput step)
    {
        var backlog = _work.Reader.Count;
        if (backlog == LongestBacklog && !_isOverrun)
        {
            LogOverrun(_catalog.Line, LongestBacklog);
        }

        _isOverrun = backlog == LongestBacklog || (_isOverrun && backlog > 0);
        _work.Writer.TryWrite((step, null));
    }

    public void PostLinkLoss() => _work.Writer.TryWrite(default);

    /// <summary>Gives the time of the last step once all that was posted is done; the default if there has been none.</summary>
    public Task<DateTime> CatchUpAsync()
    {
        var caughtUp = new TaskCompletionSource<DateTime>(TaskCreationOptions.RunContinuationsAsynchronously);
        _work.Writer.TryWrite((null, caughtUp));
        return caughtUp.Task;
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        try
        {
            await _estimator.ResumeAsync(stopping);
            await FollowAsync(stopping);
        }
        finally
        {
            Attempt("save its last state", () => journal.Close(_estimator.Close()));
        }
    }

    private async Task FollowAsync(CancellationToken stopping)
    {
        while (await _work.Reader.WaitToReadAsync(stopping))
        {
            if (!_work.Reader.TryRead(out var work))
            {
                continue;
            }

            var (step, caughtUp) = work;
            if (caughtUp is not null)
            {
                caughtUp.SetResult(_estimator.LastStepUtc);
            }
            else if (step is null)
            {
                Republish(ValueQuality.NoCommunication);
            }
            else if (!_estimator.HasTaken(step))
            {
                await journal.WaitForLastStepAsync();
                await RunAsync(step, stopping);
            }

            // A line that is catching up takes turns with the others and with the servers.
            await Task.Yield();
        }
    }

    private static LineSnapshot Downgrade(LineSnapshot snapshot, ValueQuality quality) =>
        snapshot with
        {
            Values =
            [
                .. snapshot.Values.Select(value =>
                    IsBetter(value.Quality, quality) ? value with { Quality = quality } : value
                ),
            ],
        };

    private static bool IsBetter(ValueQuality quality, ValueQuality than) =>
        quality != than && quality is ValueQuality.Good or ValueQuality.Settling or ValueQuality.Unconfirmed;

    private async ValueTask RunAsync(StepInput fromSource, CancellationToken stopping)
    {
        var (step, labNews) = laboratory.Join(fromSource);
        var taken = await _estimator.StepAsync(step, stopping);
        if (_estimator.Setback != _shownSetback)
        {
            Attempt("report its failure", ShowSetback);
        }

        if (taken is null)
        {
            Republish(ValueQuality.Unconfirmed);
            return;
        }

        var snapshot = step.LinkUp ? taken.Snapshot : Downgrade(taken.Snapshot, ValueQuality.NoCommunication);
        Attempt("time its step", () => timer(taken.Duration));

        // Stored before its alarms, so that a restart never finds an alarm that the line knows nothing of.
        Attempt("store its step", () => journal.Record(step, taken with { Snapshot = snapshot }));
        Attempt("keep its laboratory results", () => laboratory.Settle(labNews, fromSource.Readings));
        Attempt("update its alarms", () => alarms.Apply(_catalog, snapshot));
        Publish(snapshot);
        foreach (var notice in snapshot.Notices)
        {
            LogNotice(_catalog.Line, notice);
        }

        if (snapshot.Verdict is { } verdict)
        {
            _verdicts.Follow(verdict);
        }
    }

    private void ShowSetback()
    {
        failures.Set(_catalog.Line, _estimator.Setback);
        _shownSetback = _estimator.Setback;
    }

    private void Republish(ValueQuality quality)
    {
        if (hub.Latest(line)?.Snapshot is { } last && last.Values.Any(value => IsBetter(value.Quality, quality)))
        {
            Publish(Downgrade(last, quality) with { ChangedAlarms = [], Notices = [] });
        }
    }

    private void Publish(LineSnapshot snapshot) => Attempt("publish its estimates", () => hub.Publish(line, snapshot));

    /// <summary>What fails after a step says nothing against the line's state, or against its other duties. It is logged once until it works again.</summary>
    private void Attempt(string duty, Action work)
    {
        try
        {
            work();
            _failingDuties.Remove(duty);
        }
        catch (Exception error)
        {
            if (_failingDuties.Add(duty))
            {
                LogFailedDuty(error, _catalog.Line, duty);
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "{Line}: {Notice}")]
    private partial void LogNotice(string line, string notice);

    [LoggerMessage(LogLevel.Warning, "{Line} is {Steps} steps behind its source, and skips the oldest.")]
    private partial void LogOverrun(string line, int steps);

    [LoggerMessage(LogLevel.Error, "{Line} could not {Duty}. Its estimator is not affected. Please report this.")]
    private partial void LogFailedDuty(Exception error, string line, string duty);
}
