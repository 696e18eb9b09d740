using System.Text.Json.Nodes;

namespace SoftSensor.Service.Tests.Web;

public sealed class LabApiTests : IAsyncLifetime, IAsyncDisposable
{
    private const string Route = "v1/lab-results";

    private readonly WatchedLine _line = new(WatchedLine.WithLaboratory);

    public async Task InitializeAsync()
    {
        await _line.StartAsync();
        await _line.RunAsync(28);
    }

    public ValueTask DisposeAsync() => _line.DisposeAsync();

    Task IAsyncLifetime.DisposeAsync() => DisposeAsync().AsTask();

    [Fact]
    public async Task A_result_entered_just_before_a_restart_is_scored_used_once_and_can_be_taken_back()
    {
        var beforeMgL = _line["Tank1.TSS"];
        var resultMgL = Math.Round(1.15 * beforeMgL);

        var (_, entered) = await EnterAsync("Tank1.TSS", resultMgL, minutesAgo: 10);
        await _line.StartAsync();
        await _line.RunAsync(0.1);
        var correctedMgL = _line["Tank1.TSS"];
        await _line.StartAsync();
        await _line.RunAsync(0.1);
        var laterMgL = _line["Tank1.TSS"];
        var listed = await _line.GetAsync(Route);
        await _line.PostAsync($"{Route}/withdraw", new { id = (string?)entered["result"]!["id"] });
        await _line.RunAsync(0.1);
        var withdrawn = await _line.GetAsync(Route);

        Assert.InRange(correctedMgL / beforeMgL, 1.03, 1.15);
        Assert.InRange(laterMgL / correctedMgL, 0.99, 1.01);
        Assert.InRange(_line["Tank1.TSS"] / beforeMgL, 0.99, 1.01);
        var result = Assert.Single(listed["results"]!.AsArray())!;
        Assert.Equal("anonymous", (string?)result["enteredBy"]);
        Assert.InRange((double)result["estimate"]! / beforeMgL, 0.99, 1.01);
        Assert.Equal(
            (double)result["estimate"]! - resultMgL,
            (double)SeriesOf(listed, "Tank1.TSS")["score"]!["meanError"]!,
            1e-6
        );
        Assert.Null(SeriesOf(withdrawn, "Tank1.TSS")["score"]);
        Assert.Equal("anonymous", (string?)withdrawn["results"]![0]!["withdrawnBy"]);
    }

    [Fact]
    public async Task A_mistyped_result_needs_confirming_and_is_corrected_by_withdrawing_it()
    {
        var mgL = Math.Round(_line["Tank1.TSS"]);

        var (status, refusal) = await EnterAsync("Tank1.TSS", mgL / 10, minutesAgo: 60);
        var (_, entered) = await EnterAsync("Tank1.TSS", mgL / 10, minutesAgo: 60, confirmed: true);
        var (twice, _) = await EnterAsync("Tank1.TSS", mgL, minutesAgo: 60);
        await _line.RunAsync(1);
        await _line.PostAsync($"{Route}/withdraw", new { id = (string?)entered["result"]!["id"] });
        var (again, _) = await EnterAsync("Tank1.TSS", mgL, minutesAgo: 120);
        await _line.RunAsync(0.1);

        Assert.Equal((400, 9), (status, (int)refusal["code"]!));
        Assert.Contains("far from", (string?)refusal["message"]);
        Assert.Equal((409, 200), (twice, again));
        Assert.InRange(_line["Tank1.TSS"] / mgL, 0.97, 1.03);
    }

    [Fact]
    public async Task The_sources_results_are_listed_once_and_a_quantity_without_a_signal_is_only_compared()
    {
        _line.Tamper = (_, value) => value;
        await _line.RunAsync(29);
        var beforeMgL = _line["Influent.TKN"];

        await EnterAsync("Influent.TKN", 400, minutesAgo: 5, confirmed: true);
        await _line.RunAsync(0.02);
        var page = await _line.GetAsync($"{Route}?pageSize=4");
        var rest = await _line.GetAsync($"{Route}?pageToken={page["nextPageToken"]}");

        var results = page["results"]!.AsArray();
        Assert.Equal(("Influent.TKN", false), ((string?)results[0]!["measures"], (bool)results[0]!["corrects"]!));
        Assert.InRange(_line["Influent.TKN"] / beforeMgL, 0.9, 1.1);
        Assert.Equal((4, 3), (results.Count, rest["results"]!.AsArray().Count));
        var cod = results.Single(result => (string?)result!["measures"] == "Influent.COD")!;
        Assert.Equal(("", "86400s"), ((string?)cod["enteredBy"], (string?)cod["composite"]));
        Assert.InRange((double)cod["estimate"]! / (double)cod["value"]!, 0.7, 1.3);
    }

    [Fact]
    public async Task A_bad_reading_with_a_results_stamp_withdraws_it()
    {
        var sample = new
        {
            signal = "Tank1.TSS.Lab",
            time = _line.NowUtc.AddHours(-1),
            value = (double?)2500,
        };

        await _line.PostAsync("v1/readings", new { time = _line.NowUtc.AddMinutes(1), readings = new[] { sample } });
        await _line.PostAsync(
            "v1/readings",
            new { time = _line.NowUtc.AddMinutes(2), readings = new[] { sample with { value = null } } }
        );

        var result = Assert.Single((await _line.GetAsync(Route))["results"]!.AsArray())!;
        Assert.Equal("the source", (string?)result["withdrawnBy"]);
    }

    [Fact]
    public async Task A_bad_entry_is_refused_by_its_field_and_stores_nothing()
    {
        var sampleTime = _line.NowUtc;
        (string Field, object Body)[] entries =
        [
            (
                "measures",
                new
                {
                    measures = "Tank1.Ss",
                    sampleTime,
                    value = 1,
                }
            ),
            ("sample_time", new { measures = "Tank1.TSS", value = 2500 }),
            (
                "sample_time",
                new
                {
                    measures = "Tank1.TSS",
                    sampleTime = sampleTime.AddHours(1),
                    value = 2500,
                }
            ),
            (
                "sample_time",
                new
                {
                    measures = "Tank1.TSS",
                    sampleTime = sampleTime.AddDays(-401),
                    value = 2500,
                }
            ),
            ("value", new { measures = "Tank1.TSS", sampleTime }),
            (
                "value",
                new
                {
                    measures = "Tank1.TSS",
                    sampleTime,
                    value = -1,
                }
            ),
            (
                "value",
                new
                {
                    measures = "Tank1.TSS",
                    sampleTime,
                    value = "NaN",
                    confirmed = true,
                }
            ),
            (
                "composite",
                new
                {
                    measures = "Influent.COD",
                    sampleTime,
                    value = 400,
                    composite = "3600s",
                }
            ),
            (
                "comment",
                new
                {
                    measures = "Tank1.TSS",
                    sampleTime,
                    value = 2500,
                    comment = new string('x', 1001),
                }
            ),
        ];

        foreach (var (field, body) in entries)
        {
            var (status, answer) = await _line.PostAsync(Route, body);
            Assert.Equal(400, status);
            Assert.StartsWith($"{field}: ", (string?)answer["message"]);
        }

        Assert.Equal(404, (await _line.PostAsync($"{Route}/withdraw", new { id = "none" })).Status);
        Assert.Empty((await _line.GetAsync(Route))["results"]!.AsArray());
    }

    private static JsonNode SeriesOf(JsonNode list, string measures) =>
        list["series"]!.AsArray().Single(series => (string?)series!["measures"] == measures)!;

    private Task<(int Status, JsonNode Body)> EnterAsync(
        string measures,
        double value,
        int minutesAgo,
        bool confirmed = false
    ) =>
        _line.PostAsync(
            Route,
            new
            {
                measures,
                sampleTime = _line.NowUtc.AddMinutes(-minutesAgo),
                value,
                confirmed,
            }
        );
}
