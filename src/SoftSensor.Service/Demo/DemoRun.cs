using System.Diagnostics;
using Serilog.Events;
using SoftSensor.Experiments.Control;
using SoftSensor.Experiments.Sites;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Server.Alarms;
using SoftSensor.Server.Hosting;
using SoftSensor.Server.Laboratory;
using SoftSensor.Server.Live;
using SoftSensor.Server.Logging;
using SoftSensor.Server.Web;
using SoftSensor.Service.Shell;

namespace SoftSensor.Service.Demo;

/// <summary>Runs a simulated plant behind its own OPC UA server, and the real service connected to it, until cancelled.</summary>
internal sealed class DemoRun(Terminal terminal)
{
    private const int StepsPerRow = 10;

    private static readonly TimeSpan CalmBeforeShock = TimeSpan.FromHours(1);

    /// <summary>The real time that one plant minute takes.</summary>
    public TimeSpan Pace { get; init; } = TimeSpan.FromSeconds(0.25);

    public bool TriesUsualPorts { get; init; } = true;

    public async Task RunAsync(CancellationToken cancellation)
    {
        terminal.Error.WriteLine("Growing the simulated plant's sludge...");
        var line = DemoPlant.FullLine;
        var site = new SimulatedSite(line, DemoPlant.FullSite, cancellation);
        var folder = Directory.CreateTempSubdirectory("softsensor-demo-");
        try
        {
            var labResults = WritePast(site, folder.FullName, cancellation);
            await using var plc = new SimulatedPlc(
                line,
                site,
                TriesUsualPorts && DemoPlant.IsFree(DemoPlant.UsualPlcPort) ? DemoPlant.UsualPlcPort : 0
            );

            // The report tells of alarms itself.
            using var logs = Logs.To(terminal.Error, LogEventLevel.Warning, silenced: typeof(AlarmBoard));
            var plant = DemoPlant.ConnectedTo(plc.EndpointUrl, folder.FullName, TriesUsualPorts);
            await using var service = await RunningService.StartAsync(plant, logs, cancellation, services =>
                services
                    .AddSingleton<DemoControls>()
                    .AddSingleton<IDemoControls>(provider => provider.GetRequiredService<DemoControls>())
            );
            service.Services.GetRequiredService<LabBooks>()[0].Settle([], [.. labResults]);
            using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation, service.Stopping);
            await PlayAsync(site, plc, service, stopping.Token);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private List<Reading> WritePast(SimulatedSite site, string folder, CancellationToken cancellation)
    {
        terminal.Error.WriteLine($"Running its last {DemoPast.Length.Days} days, from which the service learns it...");
        using var progress = terminal.StartProgress("Learning");
        var plant = DemoPlant.File with { Lines = [DemoPlant.FullLine], DataDirectory = folder };
        return DemoPast.Write(plant, site, progress, cancellation);
    }

    private async Task PlayAsync(
        SimulatedSite site,
        SimulatedPlc plc,
        RunningService service,
        CancellationToken cancellation
    )
    {
        var hub = service.Services.GetRequiredService<SnapshotHub>();
        var controls = service.Services.GetRequiredService<DemoControls>();
        using var updates = hub.Subscribe(backlogPerLine: 1);
        using var alarms = service.Services.GetRequiredService<AlarmBoard>().Subscribe();

        // The plant waits for the service, so a slow computer sees the same story, later.
        async Task<LineSnapshot> CaughtUpAsync()
        {
            while (hub.Latest(0)?.Snapshot.TimeUtc != site.TimeUtc)
            {
                await updates.WaitToReadAsync(cancellation);
                updates.TryRead(out _);
            }

            return hub.Latest(0)!.Snapshot;
        }

        var report = new DemoReport(terminal.Output, hub.Catalogs[0], service.Endpoints);
        report.Introduce(plc.EndpointUrl);
        report.Say(
            $"An hour takes {(Pace * 60).TotalSeconds:0} seconds. The page has a switch that lets the plant follow the setpoints."
        );

        var follower = new SetpointFollower(DemoPlant.FullLine, DemoPlant.FullSite, hub.Catalogs[0]);
        var shockUtc = site.TimeUtc + CalmBeforeShock;
        for (var step = 0L; ; step++)
        {
            var started = Stopwatch.GetTimestamp();
            var snapshot = await CaughtUpAsync();
            if (step % StepsPerRow == 0)
            {
                report.Show(snapshot, site);
            }

            while (alarms.TryRead(out var alarm))
            {
                if (alarm.Change != AlarmChange.Updated)
                {
                    report.Show(site.TimeUtc, alarm);
                }
            }

            if (site.TimeUtc == shockUtc)
            {
                controls.Request(DemoControls.ShockLoad);
            }

            foreach (var upset in controls.TakeRequests())
            {
                site.Schedule(new SiteEvent(upset.Kind, site.TimeUtc));
                report.Show(site.TimeUtc, upset);
            }

            follower.Act(site, snapshot, controls.FollowsSetpoints);
            await Task.Delay(
                TimeSpan.FromTicks(Math.Max(0, (Pace - Stopwatch.GetElapsedTime(started)).Ticks)),
                cancellation
            );
            plc.Advance();
        }
    }
}
