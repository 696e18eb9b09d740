using SoftSensor.Experiments.Estimation;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Experiments.Tests.Pipelines;

/// <summary>Readings that are logged only when they have moved, or after an hour.</summary>
public sealed class HistorianTests
{
    private readonly Dictionary<string, (double Value, DateTime TimeUtc)> _logged = [];

    [Fact]
    public void Air_and_ammonium_that_reach_zero_in_the_same_minute_are_no_outage()
    {
        var plant = new WatchedSite();
        plant.Tamper = (measures, value) => Log(plant, measures, value);
        plant.Run(50);
        plant.RunUntilAir(isOn: false);
        plant.RunUntilAir(isOn: true);
        plant.Run(0.2);

        plant.Tamper = (measures, _) => measures is "Tank1.Airflow" or "Tank1.NH4" ? 0 : null;
        plant.Run(1.0 / 60);

        Assert.False(plant.Pipeline.Result.Signals.ReadsAllZeros);
        Assert.Empty(plant.Alarms);
    }

    [Fact]
    public void An_outage_of_zeros_is_still_named()
    {
        var plant = new WatchedSite();
        plant.Tamper = (measures, value) => Log(plant, measures, value);
        plant.Run(50);

        plant.Tamper = (measures, _) => Log(plant, measures, 0);
        plant.Run(3);

        Assert.Equal(["SignalLoss"], plant.Raised);
    }

    [Fact]
    public void The_hourly_record_of_a_stuck_probe_does_not_clear_its_alarm()
    {
        var plant = new WatchedSite();
        plant.Tamper = (measures, value) => Log(plant, measures, value);
        plant.Run(50);
        var stuckMgL = _logged["Tank1.NO3"].Value;
        plant.Tamper = (measures, value) => Log(plant, measures, measures == "Tank1.NO3" ? stuckMgL : value);
        plant.Run(3);
        var probe = plant.Pipeline.Result.Probes.Single(probe => probe.Channel.Name == "Tank1.NO3");

        stuckMgL += 0.1;
        plant.Run(3, afterStep: () => Assert.NotNull(probe.StuckAt));

        Assert.Equal([("Tank1.NO3.SensorFault", true)], plant.Alarms.Select(change => (change.Name, change.Active)));
    }

    [Fact]
    public void Nitrate_that_reads_zero_for_hours_is_no_misfit()
    {
        var plant = new WatchedSite(ScenarioKind.Series, edit: line =>
            line with
            {
                Influent = line.Influent with { CodMgL = 1.5 * line.Influent.CodMgL },
            }
        );
        var anoxic = plant
            .Pipeline.Result.Probes.Where(probe => probe.Quantity == Quantity.NO3)
            .MinBy(probe => probe.Channel.Name)!;
        var lowestMgL = 0.0;
        var zeroMinutes = 0;
        plant.Tamper = (measures, value) =>
            Log(plant, measures, measures == anoxic.Channel.Name ? Math.Max(0, value - 0.2) : value);
        plant.Run(48);

        plant.Run(96, afterStep: () =>
        {
            lowestMgL = Math.Min(lowestMgL, anoxic.Expected.Value);
            zeroMinutes += anoxic.Channel.Last == 0 ? 1 : 0;
        });

        Assert.InRange(zeroMinutes, 24 * 60, 96 * 60);
        Assert.InRange(lowestMgL, -0.3, 0);
        Assert.InRange(plant["ModelFit"].Value, 90, 100);
    }

    private double? Log(WatchedSite plant, string measures, double value)
    {
        var deadband = measures.Split('.')[^1] switch
        {
            "DO" => 0.05,
            "NH4" or "NO3" => 0.2,
            _ => 0.03 * value,
        };
        var nowUtc = plant.Site.TimeUtc;
        if (
            _logged.TryGetValue(measures, out var last)
            && Math.Abs(value - last.Value) <= deadband
            && (nowUtc - last.TimeUtc).TotalHours < 1
        )
        {
            return null;
        }

        _logged[measures] = (value, nowUtc);
        return value;
    }
}
