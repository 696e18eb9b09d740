using SoftSensor.Experiments.Estimation;
using SoftSensor.Experiments.Sites;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;

namespace SoftSensor.Experiments.Tests.Pipelines;

public sealed class DiagnosisTests
{
    [Theory]
    [InlineData(SiteEventKind.Organic, "ShockLoad", 60)]
    [InlineData(SiteEventKind.Ammonium, "AmmoniumShock", 30)]
    [InlineData(SiteEventKind.Air, "Tank1.AerationFailure", 10)]
    [InlineData(SiteEventKind.Toxic, "NitrificationInhibited", 60)]
    [InlineData(SiteEventKind.Freeze, "Tank1.NO3.SensorFault", 30)]
    [InlineData(SiteEventKind.Drift, "Tank1.NH4.SensorFault", 960)]
    [InlineData(SiteEventKind.Gap, "SignalLoss", 30)]
    public void One_cause_gives_one_alarm_that_clears_and_leaves_biomass_alone(
        SiteEventKind kind,
        string alarm,
        double minutes
    )
    {
        var plant = new WatchedSite();

        // In its first week a line asks for more evidence.
        plant.Run(82 + 144);
        while (plant.Site.Truth("Line1.Tank1.OxygenTransfer") == 0)
        {
            plant.Run(0.25);
        }

        var biomassError = plant.Error("Tank1.Heterotrophs");
        var cause = plant.Site.Schedule(new SiteEvent(kind, plant.Site.TimeUtc));
        plant.Run((cause.EndUtc - cause.StartUtc).TotalHours + 12, afterStep: plant.AssertSound);

        Assert.Equal([(alarm, true), (alarm, false)], plant.Alarms.Select(change => (change.Name, change.Active)));
        Assert.InRange((plant.Alarms[0].TimeUtc - cause.StartUtc).TotalMinutes, 0, minutes);
        Assert.Equal(biomassError, plant.Error("Tank1.Heterotrophs"), 0.04 * plant["Tank1.Heterotrophs"].Value);
    }

    [Theory]
    [InlineData(ScenarioKind.Alternating)]
    [InlineData(ScenarioKind.AlternatingFourTags)]
    public void A_cycle_logged_every_quarter_of_an_hour_raises_nothing_and_gets_an_honest_band(ScenarioKind kind)
    {
        var plant = new WatchedSite(kind, stepSeconds: 900);
        plant.Tamper = (_, value) => plant.Site.TimeUtc.Minute % 15 == 0 ? value : null;
        plant.Run(48);

        Assert.InRange(plant.Run(96).CoveragePercent, 90, 100);
        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void Lost_air_is_named_with_DO_as_the_only_probe()
    {
        var plant = new WatchedSite(edit: line =>
            line with
            {
                Tanks = [line.Tanks[0] with { Aeration = Aeration.Continuous }],
                Signals =
                [
                    .. line.Signals.Where(signal => signal.Measures is not ("Tank1.NO3" or "Tank1.NH4" or "Tank1.TSS")),
                ],
            }
        );
        plant.Run(60);

        plant.Site.Schedule(new SiteEvent(SiteEventKind.Air, plant.Site.TimeUtc));
        plant.Run(0.25);

        Assert.Equal("Tank1.AerationFailure", Assert.Single(plant.Alarms).Name);
    }

    [Fact]
    public void A_probe_out_of_range_is_left_out_and_taken_back()
    {
        var plant = new WatchedSite();
        plant.Run(30);

        plant.Tamper = (measures, value) => measures == "Tank1.NO3" ? 32767 : value;
        var errors = plant.Run(3, "Tank1.NO3");
        plant.Tamper = (_, value) => value;
        plant.Run(1.5);

        Assert.InRange(errors.Rmse, 0, 1);
        Assert.Equal(
            [("Tank1.NO3.SensorFault", true), ("Tank1.NO3.SensorFault", false)],
            plant.Alarms.Select(change => (change.Name, change.Active))
        );
    }

    [Fact]
    public void Single_wild_readings_do_not_reach_the_estimate()
    {
        var plant = new WatchedSite();
        var count = 0;
        plant.Run(30);

        plant.Tamper = (measures, value) => measures == "Tank1.DO" && ++count % 97 == 0 ? value + 6 : value;

        Assert.InRange(plant.Run(12, "Tank1.DO").Rmse, 0, 0.08);
        Assert.All(plant.Alarms, change => Assert.Equal("Tank1.DO.SensorFault", change.Name));
    }

    [Fact]
    public void A_limit_waits_out_its_delay_and_clears_only_past_its_deadband()
    {
        var limit = new LimitSettings
        {
            Estimate = "Tank1.DO",
            Low = 1,
            Deadband = 0.5,
            Delay = TimeSpan.FromMinutes(20),
        };
        var plant = new WatchedSite(edit: line => line with { Limits = [limit] });
        var history = new Dictionary<DateTime, double>();

        plant.Run(12, afterStep: () => history[plant.Last.TimeUtc] = plant["Tank1.DO"].Value);

        Assert.InRange(plant.Alarms.Count(change => change.Name == "Tank1.DO.Low"), 6, 16);
        Assert.All(plant.Alarms, change =>
            Assert.True(
                change.Active
                    ? Enumerable.Range(0, 21).All(minutes => history[change.TimeUtc.AddMinutes(-minutes)] < 1)
                        && history[change.TimeUtc.AddMinutes(-21)] >= 1
                    : history[change.TimeUtc] >= 1.5 && history[change.TimeUtc.AddMinutes(-1)] < 1.5
            )
        );
    }

    [Fact]
    public void A_restart_during_a_shock_changes_no_estimate()
    {
        var plant = new WatchedSite();
        plant.Run(100);
        plant.Site.Schedule(new SiteEvent(SiteEventKind.Organic, plant.Site.TimeUtc));
        plant.Run(2);
        Assert.True(plant.Alarm("ShockLoad").Active);
        var restarted = new LinePipeline(plant.Line, TimeSpan.FromMinutes(1));
        restarted.RestoreCheckpoint(plant.Pipeline.SaveCheckpoint());

        var again = restarted.Step(plant.Site.TimeUtc, plant.Site.Readings);
        var uninterrupted = plant.Pipeline.Step(plant.Site.TimeUtc, plant.Site.Readings);

        Assert.Equal(uninterrupted.Values.AsEnumerable(), again.Values);
    }
}
