using System.Globalization;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Planning.Setpoints;

namespace SoftSensor.Monitoring.Tests.Setpoints;

public class SetpointSettingsTests
{
    [Theory]
    [InlineData("""{ "every": "00:07:30" }""", "every")]
    [InlineData("""{ "horizon": "25:00:00" }""", "horizon")]
    [InlineData("""{ "timeZone": "Europe/Atlantis" }""", "timeZone")]
    [InlineData("""{ "tanks": [{ "tank": "Anoxic" }] }""", "tanks[0].tank")]
    [InlineData("""{ "tanks": [{ "tank": "Aerated" }, { "tank": "aerated" }] }""", "tanks[1].tank")]
    [InlineData("""{ "tanks": [{ "tank": "Aerated", "minimumDoMgL": 4 }] }""", "tanks[0].minimumDoMgL")]
    [InlineData("""{ "tanks": [{ "tank": "Aerated", "fallbackDoMgL": 4 }] }""", "tanks[0].fallbackDoMgL")]
    [InlineData("""{ "internalRecycle": { "maximumM3PerDay": 9000 } }""", "internalRecycle")]
    [InlineData("""{ "wasteSludge": {} }""", "wasteSludge")]
    [InlineData("""{ "wasteSludge": { "minimumM3PerDay": 9, "maximumM3PerDay": 8 } }""", "wasteSludge.minimumM3PerDay")]
    [InlineData(
        """{ "wasteSludge": { "fallbackM3PerDay": 9, "maximumM3PerDay": 8 } }""",
        "wasteSludge.fallbackM3PerDay"
    )]
    [InlineData("""{ "wasteSludge": { "minimumMlssMgL": 6000 } }""", "wasteSludge.minimumMlssMgL")]
    [InlineData(
        """{ "tariff": [{ "from": "07:00:00", "price": 1 }, { "from": "06:00:00", "price": 1 }] }""",
        "tariff[1].from"
    )]
    public void A_mistake_is_named(string setpoints, string key) =>
        Assert.Contains(
            $"lines[0].setpoints.{key}:",
            Assert.Throws<BadInputException>(() => Line(setpoints)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("2025-01-15T05:59Z", 0.1)]
    [InlineData("2025-01-15T06:00Z", 0.3)]
    [InlineData("2025-07-15T05:00Z", 0.3)]
    [InlineData("2025-07-15T21:00Z", 0.1)]
    public void A_tariff_follows_the_local_clock_and_wraps_at_midnight(string time, double price)
    {
        var line = Line(
            """{ "timeZone": "Europe/Amsterdam", "tariff": [{ "from": "07:00:00", "price": 0.3 }, { "from": "23:00:00", "price": 0.1 }] }"""
        );

        Assert.Equal(
            price,
            Tariffs.Daily(line.Setpoints!)!(DateTimeOffset.Parse(time, CultureInfo.InvariantCulture).UtcDateTime)
        );
    }

    [Fact]
    public void Without_estimates_every_caller_gets_the_same_timer()
    {
        var line = Line(
            """{ "tanks": [{ "tank": "Aerated", "maximumDoMgL": 1.5, "fallbackOn": "00:10:00", "fallbackOff": "00:30:00" }] }"""
        );
        var start = new DateTime(2025, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        IReadOnlyList<Series> From(DateTime timeUtc) =>
            Fallback.Plan(PlanStatus.StaleEstimates, line, line.Setpoints!, timeUtc, state: null).Trajectory.Setpoints;

        Assert.Equal(1.5, From(start)[0].Values[0]);
        Assert.Equal(3, From(start)[1].Values[..9].Sum());
        Assert.Equal(From(start)[1].Values[4..20], From(start.AddMinutes(20))[1].Values[..16]);
    }

    [Theory]
    [InlineData("", 0.3, 0.2, 40)]
    [InlineData(""", "minimumDoMgL": 0.5""", 0.5, 0.5, 40)]
    [InlineData(""", "fallbackDoMgL": 1.5, "fallbackOn": "01:00:00" """, 1.5, 0.2, 60)]
    public void The_plants_own_practice_stands_in_for_what_the_plant_file_leaves_open(
        string keys,
        double fallbackMgL,
        double minimumMgL,
        int minutesOn
    )
    {
        var line = Line($$"""{ "tanks": [{ "tank": "Aerated"{{keys}} }] }""");
        var own = new TankPractice(0.3, AeratedShare: 0.4, TimeSpan.FromMinutes(101)) { LowOxygenMgL = 0.2 };

        var settings = new OwnPractice(new Dictionary<int, TankPractice> { [1] = own }, null).Complete(
            line,
            line.Setpoints!
        );

        var tank = settings.Of("Aerated");
        Assert.Equal((minimumMgL, 3, fallbackMgL), Actuator.Of(line)[0].RangeIn(line, settings));
        Assert.Equal((minutesOn, 60), (tank.FallbackOn.TotalMinutes, tank.FallbackOff.TotalMinutes));
    }

    private static LineSettings Line(string setpoints) =>
        PlantFileLoader
            .Parse(
                $$"""
                { "lines": [{
                  "name": "Line1",
                  "tanks": [{ "name": "Anoxic", "volumeM3": 1000, "aeration": "none" }, { "name": "Aerated", "volumeM3": 3000, "aeration": "intermittent" }],
                  "internalRecycle": { "from": "Aerated", "to": "Anoxic" },
                  "signals": [
                    { "measures": "Aerated.DO", "column": "DO" },
                    { "measures": "Influent.Flow", "value": 5000, "unit": "m3/d" }, { "measures": "InternalRecycle.Flow", "value": 9000, "unit": "m3/d" }
                  ],
                  "setpoints": {{setpoints}}
                }] }
                """
            )
            .Lines[0];
}
