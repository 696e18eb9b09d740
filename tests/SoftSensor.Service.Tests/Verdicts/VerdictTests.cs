using CsCheck;
using Microsoft.Extensions.DependencyInjection;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Verdicts;
using SoftSensor.Server.Live;
using SoftSensor.Service.Tests.Replay;

namespace SoftSensor.Service.Tests.Verdicts;

public sealed class VerdictTests : ReplayBench
{
    private const string WrongFlow =
        "The unit of Influent.Flow is probably m3/d. It is read as m3/h, which makes it 24 times too high.";

    private static readonly DateTime Start = new(2025, 3, 3, 0, 0, 0, DateTimeKind.Utc);

    [Fact]
    public async Task A_replay_and_its_report_end_with_the_wrong_unit()
    {
        Folder.Write("readings.csv", Export(rows: 1600, flow: 24 * 720));

        var result = await ReplayAsync("--report", Folder.File("report.html"));

        Assert.Equal("Verdict on Line1: Do not use the estimates yet.", result.ErrorLines[^2]);
        Assert.StartsWith($"Warning: {WrongFlow}", result.ErrorLines[^1]);
        Assert.Contains(WrongFlow, File.ReadAllText(Folder.File("report.html")).Split("<h3>")[^1]);
    }

    [Fact]
    public async Task A_sound_day_gets_no_warning_and_no_clearance_either()
    {
        Folder.Write("readings.csv", Export(rows: 1600));

        Assert.StartsWith("Verdict on Line1: Nothing looks wrong so far", (await ReplayAsync()).ErrorLines[^1]);
    }

    [Fact]
    public async Task A_signal_that_is_never_in_range_is_named_within_hours()
    {
        Folder.Write("readings.csv", Export(celsius: 59));

        Assert.StartsWith(
            "Warning: The unit of Tank1.Temperature is probably degF",
            (await ReplayAsync()).ErrorLines[^1]
        );
    }

    [Fact]
    public async Task A_fault_code_after_sound_readings_is_no_wrong_unit()
    {
        Folder.Write(
            "readings.csv",
            string.Concat(
                Export().Split('\n').Select((row, index) => (index > 90 ? row.Replace(",15,", ",32767,") : row) + "\n")
            )
        );

        Assert.DoesNotContain("Warning", (await ReplayAsync()).Error);
    }

    [Fact]
    public async Task An_inverted_blower_contact_is_named()
    {
        WritePlant(Line.Replace("Tank1.Airflow", "Tank1.Aerating"));
        Folder.Write("readings.csv", Export(rows: 1600).Replace(",0,15,", ",1,15,").Replace(",5000,", ",0,"));

        Assert.StartsWith("Warning: Tank1.Aerating looks inverted", (await ReplayAsync()).ErrorLines[^1]);
    }

    [Fact]
    public void A_finding_outlasts_a_restart_and_goes_with_its_correction()
    {
        var line = PlantFileLoader.Load(Plant).Lines[0];
        var step = TimeSpan.FromMinutes(15);
        var pipeline = new LinePipeline(line, step);
        Verdict Advance(LinePipeline running, int index) =>
            running.Step(Start + (index * step), [new Reading(4, Start + (index * step), 24 * 720)]).Verdict!;
        Verdict Restart(LineSettings edited)
        {
            var restarted = new LinePipeline(edited, step);
            restarted.RestoreCheckpoint(pipeline.SaveCheckpoint());
            return Advance(restarted, 101);
        }

        Enumerable.Range(0, 101).ToList().ForEach(index => Advance(pipeline, index));

        Assert.StartsWith(WrongFlow, Assert.Single(Restart(line).Findings).Text);
        Assert.Empty(
            Restart(
                line with
                {
                    Signals = [.. line.Signals.SkipLast(1), line.Signals[^1] with { Unit = "m3/d" }],
                }
            ).Findings
        );
    }

    [Fact]
    public async Task Live_a_finding_reaches_the_log_once_and_the_page()
    {
        var line = PlantFileLoader.Load(SmallPlantFile.Write(Folder)).Lines[0];
        var plant = EchoPlant.Plant with
        {
            Lines =
            [
                line with
                {
                    Signals =
                    [
                        .. line.Signals.Select(signal =>
                            signal.Measures == "Influent.Flow" ? signal with { Value = 18000 } : signal
                        ),
                    ],
                },
            ],
        };
        await using var service = await TestService.StartAsync(plant, services =>
            services.AddSingleton<ITagSource, ManualSource>()
        );
        var sink = await service.ConnectAsync();
        using var http = service.Http();

        sink.Deliver([
            .. Enumerable
                .Range(0, 131)
                .Select(minute => new TagValue(0, Start.AddMinutes(minute), 2 + (0.1 * (minute % 3)))),
        ]);
        await Eventually.True(() => service.Get<SnapshotHub>().Latest(0)?.Snapshot.TimeUtc >= Start.AddMinutes(125));

        Assert.Equal(2, service.Log.Split(WrongFlow).Length);
        Assert.Contains(WrongFlow, await http.GetStringAsync(new Uri("page/lines/0/now", UriKind.Relative)));
    }

    [Fact]
    public void A_plant_within_the_design_ranges_passes_and_one_flow_in_another_unit_is_named() =>
        Gen.Select(
                Gen.Double[2, 5.5],
                Gen.Double[8, 30],
                Gen.Double[0.5, 1.5],
                Gen.Double[8, 30],
                Gen.Int[0, 2],
                Gen.Bool
            )
            .Sample(
                (logFlow, hours, returned, ageDays, wrong, isTooHigh) =>
                {
                    var flow = Math.Pow(10, logFlow);
                    var volume = flow * hours / 24;
                    (string Name, double M3PerDay)[] flows =
                    [
                        ("Influent", flow),
                        ("ReturnSludge", returned * flow),
                        ("WasteSludge", volume / ageDays * returned / (1 + returned)),
                    ];
                    LineSettings With(Func<int, double> factor) =>
                        new()
                        {
                            Name = "L",
                            Tanks =
                            [
                                new()
                                {
                                    Name = "T",
                                    VolumeM3 = volume,
                                    Aeration = Aeration.Continuous,
                                },
                            ],
                            Signals =
                            [
                                .. flows.Select(
                                    (each, index) =>
                                        new SignalSettings
                                        {
                                            Measures = $"{each.Name}.Flow",
                                            Value = each.M3PerDay / 24 * factor(index),
                                        }
                                ),
                            ],
                        };

                    Assert.Empty(LineJudge.OfPlantFile(With(_ => 1)).Findings);
                    var findings = LineJudge
                        .OfPlantFile(
                            With(index =>
                                index != wrong ? 1
                                : isTooHigh ? 24
                                : 24 / 3785.41
                            )
                        )
                        .Findings;
                    Assert.Contains($"{flows[wrong].Name}.Flow", findings[0].Text);
                },
                seed: "0000000000001",
                iter: 100,
                threads: 1
            );
}
