using SoftSensor.Experiments.Control;
using SoftSensor.Experiments.Estimation;
using SoftSensor.Experiments.Tests.Pipelines;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;

namespace SoftSensor.Experiments.Tests.Control;

public sealed class WastingTests
{
    private const string Setpoint = "WasteSludge.Flow.Setpoint";

    [Fact]
    public void Into_the_winter_it_keeps_the_nitrification_that_a_fixed_rate_loses_by_small_daily_changes()
    {
        var days = Run(month: 11, days: 60, new());
        var last = days[^14..];

        Assert.InRange(last.Average(day => day.Fixed.PeakNh4MgL), 5.5, 30);
        Assert.InRange(last.Average(day => day.Planned.PeakNh4MgL), 0, 4);
        Assert.All(days, day => Assert.InRange(day.Planned.SolidsMgL, 1500, 5000));

        // The first change is from the metered mean, which has the meter's error.
        Assert.All(days.Skip(8).Zip(days.Skip(9)), pair =>
            Assert.InRange(pair.Second.Planned.WasteM3PerDay / pair.First.Planned.WasteM3PerDay, 0.8999, 1.1001)
        );
    }

    [Fact]
    public void In_summer_it_holds_less_sludge_but_not_less_than_the_minimum()
    {
        var last = Run(month: 7, days: 32, new() { MinimumMlssMgL = 1800 })[^7..];

        Assert.InRange(
            last.Average(day => day.Planned.SolidsMgL),
            1700,
            0.9 * last.Average(day => day.Fixed.SolidsMgL)
        );
        Assert.InRange(last.Average(day => day.Planned.PeakNh4MgL), 0, 4);
    }

    [Fact]
    public void The_most_solids_come_before_nitrification()
    {
        var last = Run(month: 12, days: 32, new() { MaximumMlssMgL = 2900 })[^7..];

        Assert.InRange(last.Average(day => day.Planned.SolidsMgL), 2650, 3050);
    }

    [Fact]
    public void A_setpoint_that_is_ignored_stays_within_a_days_change_of_the_plant_and_survives_a_restart()
    {
        var plant = new WatchedSite(stepSeconds: 300, edit: line => line with { Setpoints = new()
                {
                    WasteSludge = new() { MaximumMlssMgL = 1600 },
                }, Signals = [.. line.Signals.Select(signal => signal.Measures == "WasteSludge.Flow" ? signal with { Value = null, Column = "Waste" } : signal)] });
        var ownM3PerDay = plant.Site.Process.Plant.Inputs.WasteSludgeM3PerDay;
        plant.Run(24 * 3);
        Assert.Equal(ValueQuality.Unconfirmed, plant[Setpoint].Quality);
        Assert.Equal(1, plant[Setpoint].Value / ownM3PerDay, 0.03);

        plant.Run((24 * 8) + 3);
        var before = plant[Setpoint];
        plant.Restart();
        plant.Run(1);

        Assert.Equal((ValueQuality.Good, before), (before.Quality, plant[Setpoint]));
        Assert.Equal(1.1, before.Value / ownM3PerDay, 0.03);
    }

    private static List<(DateTime DayUtc, SiteDay Fixed, SiteDay Planned)> Run(
        int month,
        int days,
        WasteSetpointSettings wasting
    ) =>
        WastingTrial.Run(
            PlantFamily.Draw(ScenarioKind.Alternating, 11),
            new DateTime(2025, month, 1, 0, 0, 0, DateTimeKind.Utc),
            days,
            wasting
        );
}
