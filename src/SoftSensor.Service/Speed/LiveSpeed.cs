using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using SoftSensor.Experiments.Benchmarks;
using SoftSensor.Experiments.Sites;
using SoftSensor.Service.Demo;

namespace SoftSensor.Service.Speed;

/// <summary>Runs the real service against the demo's plant at a one-second step. The PLC and the clients share the machine with it.</summary>
internal static class LiveSpeed
{
    private const int ClientsOfEachKind = 10;
    private static readonly TimeSpan Step = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestStart = TimeSpan.FromMinutes(3);

    public static async Task<Figure[]> MeasureStartAsync(string folder, CancellationToken cancellation)
    {
        var site = Site.Write(folder, "start", 1, $"opc.tcp://127.0.0.1:{FreePort()}");
        using var service = new OwnProcess("run", "--config", site.Path);
        await WaitForAsync(service, $"{site.Web}/health/live", cancellation);
        return [new("start.serving", service.Elapsed.TotalSeconds, "s")];
    }

    public static async Task<Figure[]> MeasureLoadAsync(
        string folder,
        int lines,
        TimeSpan watch,
        CancellationToken cancellation
    )
    {
        var simulated = new SimulatedSite(
            DemoPlant.File.Lines[0],
            DemoPlant.Site with
            {
                StartUtc = DateTime.UtcNow,
                Step = Step,
            },
            cancellation
        );
        await using var plc = new SimulatedPlc(DemoPlant.File.Lines[0], simulated, 0, lines);
        await using var clock = new Timer(_ => CatchUp(plc, simulated), null, TimeSpan.Zero, Step / 10);
        var site = Site.Write(folder, "load", lines, plc.EndpointUrl);
        using var service = new OwnProcess("run", "--config", site.Path);
        await WaitForAsync(service, $"{site.Web}/health/ready", cancellation);
        var ready = service.Elapsed;

        // The first seconds go to connecting, and to compiling the clients.
        var fromUtc = DateTime.UtcNow + (watch / 4);
        var clients = new LiveClients(lines, Step, fromUtc, fromUtc + watch);
        var before = service.Usage.Processor;
        var since = service.Elapsed;
        await Task.WhenAll(
            Enumerable
                .Range(0, ClientsOfEachKind)
                .SelectMany(_ =>
                    new[]
                    {
                        clients.SubscribeAsync(site.OpcUa, cancellation),
                        clients.StreamAsync(site.Grpc, cancellation),
                    }
                )
        );
        var (processor, peakBytes) = service.Usage;
        return
        [
            new("live.lines", lines),
            new("live.ready", ready.TotalSeconds, "s"),
            .. clients.Figures(),
            new("live.cores", (processor - before) / (service.Elapsed - since)),
            new("live.memory", peakBytes / 1e6, "MB"),
        ];
    }

    private static void CatchUp(SimulatedPlc plc, SimulatedSite site)
    {
        lock (site)
        {
            while (site.TimeUtc + Step <= DateTime.UtcNow)
            {
                plc.Advance();
            }
        }
    }

    private static async Task WaitForAsync(OwnProcess service, string url, CancellationToken cancellation)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        for (; service.Elapsed < LongestStart; await Task.Delay(20, cancellation))
        {
            service.ThrowIfFailed();
            try
            {
                using var answer = await http.GetAsync(url, cancellation);
                if (answer.IsSuccessStatusCode)
                {
                    return;
                }
            }
            catch (HttpRequestException)
            {
                // It is not listening yet.
            }
        }

        throw new IOException(
            $"The service under test did not answer {url} within {LongestStart.TotalMinutes} minutes."
        );
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private sealed record Site(string Path, string OpcUa, string Grpc, string Web)
    {
        public static Site Write(string folder, string name, int lines, string plcUrl)
        {
            var site = new Site(
                System.IO.Path.Combine(folder, $"{name}.json"),
                $"opc.tcp://127.0.0.1:{FreePort()}",
                $"http://127.0.0.1:{FreePort()}",
                $"http://127.0.0.1:{FreePort()}"
            );
            var plant = new JsonObject
            {
                ["source"] = new JsonObject { ["endpoint"] = plcUrl, ["security"] = "none" },
                ["opcUa"] = new JsonObject { ["listen"] = site.OpcUa },
                ["grpc"] = new JsonObject { ["listen"] = site.Grpc },
                ["web"] = new JsonObject { ["listen"] = site.Web },
                ["dataDirectory"] = System.IO.Path.Combine(folder, name),
                ["step"] = Step.ToString("c"),
                ["lines"] = JsonNode.Parse(DemoPlant.Text)!["lines"]!.DeepClone(),
            };
            File.WriteAllText(site.Path, ManyLines.Of(plant, lines).ToJsonString());
            return site;
        }
    }
}
