using System.Net.Http.Json;
using System.Text.Json.Nodes;
using SoftSensor.Experiments.Sites;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Server.Live;
using SoftSensor.Service.Demo;

namespace SoftSensor.Service.Tests.Web;

/// <summary>The real service on a simulated line, whose readings a test hands in and may spoil.</summary>
internal sealed class WatchedLine(LineSettings line, SiteOptions? options = null) : IAsyncDisposable
{
    private readonly TemporaryFolder _folder = new();
    private TestService? _service;

    /// <summary>The demo's, with its laboratory and no setpoints.</summary>
    public static LineSettings WithLaboratory { get; } = DemoPlant.FullLine with { Setpoints = null };

    public SimulatedSite Site { get; } = new(line, (options ?? DemoPlant.Site) with { WarmUp = TimeSpan.FromDays(10) });

    public TestService Service => _service!;

    /// <summary>Changes a reading, given what it measures. By default the laboratory sends nothing.</summary>
    public Func<SignalSettings, double, double?> Tamper { get; set; } = (signal, value) => signal.Lab ? null : value;

    /// <summary>Of the last step.</summary>
    public DateTime NowUtc => Site.TimeUtc.AddMinutes(-1);

    public double this[string name]
    {
        get
        {
            var hub = Service.Get<SnapshotHub>();
            var position = hub.Catalogs[0]
                .Variables.Index()
                .Single(each => each.Item.Name == $"{line.Name}.{name}")
                .Index;
            return hub.Latest(0)!.Snapshot.Values[position].Value;
        }
    }

    /// <summary>Starts the service, or starts it again on the same data.</summary>
    /// <param name="described">The plant file's line, if it is not the simulated one.</param>
    public async Task StartAsync(LineSettings? described = null)
    {
        await (_service?.DisposeAsync() ?? ValueTask.CompletedTask);
        var plant = new PlantFile
        {
            Source = new() { Kind = SourceKind.Grpc },
            Lines = [described ?? line],
            DataDirectory = _folder.Path,
        };
        _service = await TestService.StartAsync(plant);
    }

    public async Task RunAsync(double hours)
    {
        var source = (SubmittedReadings)Service.Get<ITagSource>();
        for (var endUtc = Site.TimeUtc.AddHours(hours); Site.TimeUtc < endUtc; )
        {
            List<Reading> readings = [];
            for (var step = 0; step < 600 && Site.TimeUtc < endUtc; step++, Site.Advance())
            {
                readings.AddRange(
                    from reading in Site.Readings.ToArray()
                    let value = Tamper(line.Signals[reading.Signal], reading.Value)
                    where value is not null
                    select reading with
                    {
                        Value = value.Value,
                    }
                );
            }

            Assert.Null(await source.SubmitAsync(new(0, NowUtc, readings, StartsOver: false), CancellationToken.None));
        }
    }

    public async Task<JsonNode> GetAsync(string route)
    {
        using var http = Service.Http();
        return (await http.GetFromJsonAsync<JsonNode>(route))!;
    }

    public async Task<(int Status, JsonNode Body)> PostAsync(string route, object body)
    {
        using var http = Service.Http();
        using var answer = await http.PostAsJsonAsync(route, body);
        return ((int)answer.StatusCode, (await answer.Content.ReadFromJsonAsync<JsonNode>())!);
    }

    public async ValueTask DisposeAsync()
    {
        await (_service?.DisposeAsync() ?? ValueTask.CompletedTask);
        _folder.Dispose();
    }
}
