using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Server.Alarms;
using SoftSensor.Server.Laboratory;
using SoftSensor.Server.Stepping;
using SoftSensor.Server.Storage;

namespace SoftSensor.Server.Live;

/// <summary>Runs the source, the clock and the lines for as long as the service is up.</summary>
internal sealed partial class LiveLoop(
    PlantFile plant,
    ITagSource source,
    PipelineFactory pipelines,
    SnapshotHub hub,
    AlarmBoard alarms,
    SourceStatus status,
    Recovery recovery,
    WriteQueue writes,
    LabBooks laboratory,
    StepTimer stepTimer,
    TimeProvider time,
    ILogger<LiveLoop> log
) : IHostedLifecycleService, IDisposable
{
    private static readonly TimeSpan SourceRestartPause = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(1);

    private readonly CancellationTokenSource _stopping = new();
    private Task _running = Task.CompletedTask;
    private ITimer? _timer;
    private long _lastTick = time.GetTimestamp();

    /// <summary>False when the clock has stopped driving steps, which only a restart mends.</summary>
    public bool IsTicking => time.GetElapsedTime(Volatile.Read(ref _lastTick)) < LongestSilence;

    // Only once every port is open: a second instance, started by mistake, then never takes one of the PLC's few sessions.
    public Task StartedAsync(CancellationToken cancellationToken)
    {
        var failures = new FailedLines(alarms);
        failures.Reset();
        LineWorker[] workers =
        [
            .. Enumerable
                .Range(0, plant.Lines.Count)
                .Select(line => new LineWorker(
                    line,
                    new LineStepper(() => pipelines(line), plant.Step, plant.Source.Clock),
                    new LineJournal(line, recovery, writes),
                    laboratory[line],
                    hub,
                    alarms,
                    failures,
                    stepTimer,
                    log
                )),
        ];
        (source as SubmittedReadings)?.Attach(workers);
        var router = new TagRouter(plant, workers, status, time, log);
        _running = Task.WhenAll([
            .. workers.Select(worker => Task.Run(() => worker.RunAsync(_stopping.Token), CancellationToken.None)),
            Task.Run(() => RunSourceAsync(router), CancellationToken.None),
        ]);
        _timer = time.CreateTimer(_ => Tick(router), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        Tick(router);
        return Task.CompletedTask;
    }

    // Before the servers close, so that the PLC gets its session back however slowly a client leaves.
    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        _timer?.Dispose();
        await _stopping.CancelAsync();
        await _running.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose()
    {
        _timer?.Dispose();
        _stopping.Dispose();
    }

    private void Tick(TagRouter router)
    {
        // Timers round down to milliseconds, and would wake just too early.
        var wait = TimeSpan.FromMilliseconds(Math.Ceiling(router.Tick().TotalMilliseconds));
        Volatile.Write(ref _lastTick, time.GetTimestamp());
        _timer!.Change(wait, Timeout.InfiniteTimeSpan);
    }

    private async Task RunSourceAsync(TagRouter router)
    {
        while (true)
        {
            try
            {
                await source.RunAsync(router.Tags, router, _stopping.Token);
            }
            catch (Exception error) when (!_stopping.IsCancellationRequested)
            {
                LogSourceFailure(error);
            }

            router.LinkDown();
            await Task.Delay(SourceRestartPause, time, _stopping.Token);
        }
    }

    [LoggerMessage(LogLevel.Error, "The source failed, and is started again.")]
    private partial void LogSourceFailure(Exception error);
}
