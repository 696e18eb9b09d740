using System.Diagnostics;
using Microsoft.Extensions.Logging.Abstractions;
using SoftSensor.Experiments.Benchmarks;
using SoftSensor.Experiments.Sites;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Server.Hosting;
using SoftSensor.Server.Storage;
using SoftSensor.Service.Demo;

namespace SoftSensor.Service.Speed;

/// <summary>Times the operator page's request for its usual trends over a long history of the demo's line.</summary>
internal static class HistorySpeed
{
    private static readonly string[] Trends =
    [
        "Tank1.NH4",
        "Tank1.NO3",
        "Tank1.DO",
        "Influent.BiodegradableCOD",
        "Tank1.Heterotrophs",
        "Influent.NH4",
    ];

    public static async Task<Figure[]> MeasureAsync(string folder, int days, CancellationToken cancellation)
    {
        var data = Directory.CreateDirectory(Path.Combine(folder, "history")).FullName;
        var demo = DemoPlant.ConnectedTo("", data, triesUsualPorts: false);
        var plant = demo with
        {
            Source = new() { Kind = SourceKind.Grpc },
            History = new(),
        };
        var startUtc = WriteDays(plant, days, cancellation);
        await using var service = await RunningService.StartAsync(plant, NullLoggerFactory.Instance, cancellation);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = service.Endpoints.Web,
        };

        // The page has made other requests by then, but this one is the first of its kind.
        await http.GetStringAsync("page/site", cancellation);
        var names = string.Concat(Trends.Select(name => $"&names=Line1.{name}&names=Line1.{name}.StdDev"));
        var startMs = (long)(startUtc - DateTime.UnixEpoch).TotalMilliseconds;
        var query =
            $"start={startMs}&end={startMs + (days * TimeSpan.MillisecondsPerDay)}&interval={TimeSpan.MillisecondsPerDay}";
        var started = Stopwatch.GetTimestamp();
        var answer = await http.GetStringAsync($"page/lines/0/trends?{query}{names}", cancellation);
        var elapsed = Stopwatch.GetElapsedTime(started);
        return
        [
            new("history.days", days),
            new("history.size", service.Services.GetRequiredService<Database>().SizeBytes / 1e6, "MB"),
            new("history.open", elapsed.TotalSeconds, "s"),
            new("history.answer", answer.Length / 1e3, "kB"),
        ];
    }

    /// <summary>Stores one simulated day again and again, and returns the time of the first step.</summary>
    private static DateTime WriteDays(PlantFile plant, int days, CancellationToken cancellation)
    {
        var site = new SimulatedSite(
            plant.Lines[0],
            DemoPlant.FullSite with
            {
                WarmUp = TimeSpan.FromDays(1),
            },
            cancellation
        );
        var pipeline = new LinePipeline(plant.Lines[0], plant.Step, plant.Forecast);
        var startUtc = site.TimeUtc;
        List<(LineSnapshot Snapshot, Reading[] Readings)> steps = [];
        for (; site.TimeUtc < startUtc.AddDays(1); site.Advance())
        {
            var snapshot = pipeline.Step(site.TimeUtc, site.Readings);
            steps.Add((snapshot with { Drivers = pipeline.ReadDrivers() }, site.Readings.ToArray()));
        }

        using var past = new PastWriter(plant, pipeline.Catalog);
        for (var day = 0; day < days; day++)
        {
            cancellation.ThrowIfCancellationRequested();
            steps.ForEach(step =>
                past.Add(step.Snapshot with { TimeUtc = step.Snapshot.TimeUtc.AddDays(day) }, step.Readings)
            );
        }

        past.End(steps[^1].Snapshot.TimeUtc.AddDays(days - 1), pipeline.SaveCheckpoint());
        return startUtc;
    }
}
