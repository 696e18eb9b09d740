using SoftSensor.History.Reports;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Service.Tests.Replay;

namespace SoftSensor.Service.Tests.Reports;

public sealed class ReportTests : ReplayBench
{
    [Fact]
    public async Task The_page_stands_alone_and_names_stay_text()
    {
        WritePlant(
            Line.Replace("Line1", "<script>alert(1)</script>")
                .Replace("Tank1", "a\\\" onload=\\\"x")
                .Replace("\"DO\"", "\"<img src=x>\"")
        );
        Folder.Write("readings.csv", Export().Replace("DO", "<img src=x>").Replace(",0.01,", ",<b>,"));

        await EstimatesAsync("--report", Folder.File("report.html"));

        var page = File.ReadAllText(Folder.File("report.html"));
        Assert.Contains("&lt;script&gt;alert(1)", page);
        Assert.Contains(
            "&lt;img src=x&gt;</td><td>a&quot; onload=&quot;x.DO</td><td>mg/L</td><td class=\"number\">180</td><td class=\"number\">180</td>",
            page
        );
        Assert.DoesNotMatch("<script|<img|<link|\" onload|href=|url\\(|NaN|Infinity", page);
    }

    [Theory]
    [InlineData(6, true, "There is no prediction.")]
    [InlineData(54, true, "This is the model's prediction, not a measurement.")]
    [InlineData(54, false, "There would have been no plan")]
    public async Task The_page_says_what_the_setpoints_would_have_saved_and_changes_no_estimate(
        int hours,
        bool hasAmmonium,
        string said
    )
    {
        WritePlant(hasAmmonium ? Line : Line.Replace("""{ "measures": "Tank1.NH4", "column": "NH4" },""", ""));
        Folder.Write("readings.csv", Export(rows: 60 * hours));

        await EstimatesAsync("--report", Folder.File("report.html"), "--output", Folder.File("estimates.csv"));

        var page = File.ReadAllText(Folder.File("report.html"));
        Assert.Contains(said, page);
        Assert.DoesNotMatch("NaN|Infinity", page);
        Assert.Equal(await EstimatesAsync(), File.ReadAllText(Folder.File("estimates.csv")));
    }

    [Fact]
    public void A_forecast_is_scored_against_the_reading_that_it_was_for()
    {
        // The probe climbs by one a step, and the forecast for three steps ahead is one short.
        var skill = new ProbeSkill(
            new EstimateColumns(null!, Value: 0, StdDev: -1, Measured: 0, Forecast: 1, ForecastStdDev: 2),
            horizonSteps: 3,
            gapSteps: 5
        );

        for (var step = 0; step < 10; step++)
        {
            skill.Add(
                step,
                new LineSnapshot(
                    default,
                    [
                        new(step, ValueQuality.Good),
                        new(step + 2, ValueQuality.Good),
                        new(step < 2 ? 0.1 : 1, ValueQuality.Good),
                    ],
                    [],
                    [],
                    []
                )
            );
        }

        Assert.Equal(
            (7, 1, 3, 5 / 7.0),
            (skill.Forecast.Count, skill.Forecast.OurRmse, skill.Forecast.HoldingRmse, skill.Forecast.ShareInsideBand)
        );
        Assert.Equal(0, skill.AfterGaps.Count);
    }
}
