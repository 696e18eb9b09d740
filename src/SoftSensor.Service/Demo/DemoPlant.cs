using System.Net;
using System.Net.Sockets;
using SoftSensor.Experiments.Sites;
using SoftSensor.Monitoring.PlantFiles;

namespace SoftSensor.Service.Demo;

/// <summary>The demo's plant. The service gets only the file: the true kinetics and sewage differ from it, as at a real site.</summary>
internal static class DemoPlant
{
    public const int UsualPlcPort = 4841;

    public const string Text = """
        {
          "source": { "security": "none", "clock": "source" },
          "forecast": "02:00:00",
          "history": { "retentionDays": 31 },
          "lines": [{
            "name": "Line1",
            "tanks": [{ "name": "Tank1", "volumeM3": 12000, "aeration": "intermittent" }],
            "clarifier": { "areaM2": 1200, "depthM": 4 },
            "influent": { "codMgL": 400, "nh4MgL": 30 },
            "signals": [
              { "measures": "Tank1.DO", "node": "nsu=urn:plc;s=AIT101", "column": "AIT101", "responseTime": "00:01:00" },
              { "measures": "Tank1.NO3", "node": "nsu=urn:plc;s=AIT102", "column": "AIT102", "responseTime": "00:10:00" },
              { "measures": "Tank1.NH4", "node": "nsu=urn:plc;s=AIT103", "column": "AIT103", "responseTime": "00:10:00" },
              { "measures": "Tank1.TSS", "node": "nsu=urn:plc;s=AIT104", "column": "AIT104", "responseTime": "00:05:00" },
              { "measures": "Tank1.Temperature", "node": "nsu=urn:plc;s=TIT105", "column": "TIT105" },
              { "measures": "Tank1.Airflow", "node": "nsu=urn:plc;s=FIT110", "column": "FIT110", "unit": "Nm3/h" },
              { "measures": "Influent.Flow", "node": "nsu=urn:plc;s=FIT001", "column": "FIT001", "unit": "m3/h" },
              { "measures": "ReturnSludge.Flow", "value": 14000, "unit": "m3/d" },
              { "measures": "WasteSludge.Flow", "value": 270, "unit": "m3/d" }
            ]
          }]
        }
        """;

    public static PlantFile File { get; } = PlantFileLoader.Parse(Text);

    public static SiteOptions Site { get; } = new() { MismatchPercent = 10 };

    /// <summary>The line as the demo shows it: with a laboratory and setpoints.</summary>
    public static LineSettings FullLine { get; } =
        File.Lines[0] with
        {
            Signals =
            [
                .. File.Lines[0].Signals,
                new() { Measures = "Tank1.TSS", Lab = true },
                new()
                {
                    Measures = "Influent.COD",
                    Lab = true,
                    Composite = TimeSpan.FromDays(1),
                },
                new()
                {
                    Measures = "Influent.NH4",
                    Lab = true,
                    Composite = TimeSpan.FromDays(1),
                },
            ],
            Setpoints = new() { Every = TimeSpan.FromMinutes(15) },
        };

    /// <summary>With probes that have the lasting errors of real ones.</summary>
    public static SiteOptions FullSite { get; } = Site with { OrdinaryProbes = true };

    /// <summary>The full line's file with its addresses: each usual port if asked for and free, otherwise any.</summary>
    public static PlantFile ConnectedTo(string plcUrl, string dataDirectory, bool triesUsualPorts)
    {
        string Address(string usual) =>
            new Uri(usual) is var url && triesUsualPorts && IsFree(url.Port) ? usual : $"{url.Scheme}://127.0.0.1:0";
        return File with
        {
            Lines = [FullLine],
            DataDirectory = dataDirectory,
            Source = File.Source with { Endpoint = plcUrl },
            OpcUa = new() { Listen = Address(File.OpcUa.Listen) },
            Grpc = new() { Listen = Address(File.Grpc.Listen) },
            Web = new() { Listen = Address(File.Web.Listen) },
        };
    }

    public static bool IsFree(int port)
    {
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, port);
            probe.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
