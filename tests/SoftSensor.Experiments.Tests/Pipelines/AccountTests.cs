using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Experiments.Tests.Pipelines;

/// <summary>What an operator is told of a line, against the simulator's truth.</summary>
public sealed class AccountTests
{
    [Fact]
    public void A_probes_offset_and_gain_are_found_and_the_worst_is_to_be_calibrated()
    {
        var plant = new WatchedSite(edit: WithSolidsSamples);
        plant.Tamper = (measures, value) => measures == "Tank1.DO" ? value + 0.25 : value;
        plant.Run(72);
        var sound = plant.Pipeline.ReadAccount();

        plant = new WatchedSite(edit: WithSolidsSamples, misdescribe: line =>
            line with
            {
                Signals = [.. line.Signals.Select(ReadsHigh)],
            }
        );
        plant.Run(24 * 8);
        var high = plant.Pipeline.ReadAccount();

        Assert.InRange(sound.Probes.Single(probe => probe.Name == "Tank1.DO").OffsetMgL!.Value.Value, 0.2, 0.3);
        Assert.StartsWith("Calibrate the oxygen probe in Tank1 next", sound.NextCalibration);
        Assert.InRange(high.Probes.Single(probe => probe.Name == "Tank1.TSS").GainPercent!.Value.Value, 10, 25);
        Assert.Null(high.Probes.Single(probe => probe.Name == "Tank1.NH4").GainPercent);
        Assert.StartsWith("Calibrate the solids probe in Tank1 next", high.NextCalibration);
    }

    [Fact]
    public void Sound_probes_need_no_calibration_and_the_headroom_is_the_plants()
    {
        var plant = new WatchedSite();
        plant.Run(24 * 9);
        var account = plant.Pipeline.ReadAccount();
        var headroom = account.Headroom!;
        var capacityKgPerDay =
            plant.Site.Truth("Line1.Tank1.NitrificationCapacity")!.Value * 24 * plant.Line.Tanks[0].VolumeM3 / 1000;
        List<(DateTime TimeUtc, double KgPerDay)> loads = [];
        double Load() =>
            plant.Site.Truth("Line1.Influent.NH4")!.Value * plant.Site.Process.Plant.Inputs.InfluentM3PerDay / 1000;

        plant.Run(24, afterStep: () => loads.Add((plant.Site.TimeUtc, Load())));

        var peak = loads.Chunk(60).MaxBy(hour => hour.Average(load => load.KgPerDay))!;
        Assert.Equal(
            (Reservation.None, "No probe shows a need for calibration."),
            (account.Reservation, account.NextCalibration)
        );
        Assert.InRange(headroom.Capacity.Value / capacityKgPerDay, 0.75, 1.25);
        Assert.InRange(headroom.AsAerated / headroom.Capacity.Value, 0.25, 0.6);
        Assert.InRange(headroom.MeanLoad / loads.Average(load => load.KgPerDay), 0.8, 1.2);
        Assert.InRange(headroom.PeakLoad / peak.Average(load => load.KgPerDay), 0.75, 1.25);
        Assert.InRange((headroom.PeakUtc - peak[30].TimeUtc).TotalHours, -2, 2);
    }

    [Theory]
    [InlineData(LineModel.Reduced)]
    [InlineData(LineModel.A)]
    [InlineData(LineModel.Ba)]
    [InlineData(LineModel.Bb)]
    [InlineData(LineModel.C)]
    [InlineData(LineModel.Asm2d)]
    public void Every_model_that_has_an_influent_gives_a_headroom(LineModel model)
    {
        var plant = new WatchedSite(misdescribe: line => line with { Model = model });
        Assert.Equal(Reservation.Waiting, plant.Pipeline.ReadAccount().Reservation);

        plant.Run(3);

        var headroom = plant.Pipeline.ReadAccount().Headroom;
        Assert.Equal(model == LineModel.A, headroom is null);
        Assert.InRange(headroom?.AsAerated / headroom?.MeanLoad ?? 1, 0.3, 6);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(48)]
    public void A_withdrawn_result_leaves_next_to_nothing_in_the_estimates(double hoursLater)
    {
        string[] names = ["Tank1.TSS", "Tank1.Heterotrophs", "Tank1.TSS.StdDev"];
        WatchedSite[] plants = [new(edit: WithSolidsSamples), new(edit: WithSolidsSamples)];
        var (clean, misled) = (plants[0], plants[1]);
        var signal = misled.Line.Signals.Count - 1;
        Array.ForEach(plants, plant => plant.Run(40));
        var sampledUtc = misled.Site.TimeUtc.AddHours(-2);

        misled.HandIn(new Reading(signal, sampledUtc, 1.5 * misled["Tank1.TSS"].Value));
        Array.ForEach(plants, plant => plant.Run(hoursLater));
        var wrong = misled["Tank1.TSS"].Value / clean["Tank1.TSS"].Value;
        misled.Restart();
        misled.HandIn(new Reading(signal, sampledUtc, double.NaN));
        Array.ForEach(plants, plant => plant.Run(1));

        Assert.InRange(wrong, 1.02, 1.5);
        Assert.InRange(misled[names[0]].Value / clean[names[0]].Value, 0.992, 1.008);
        Assert.InRange(misled[names[1]].Value / clean[names[1]].Value, 0.992, 1.008);
        Assert.InRange(misled[names[2]].Value / clean[names[2]].Value, 0.95, 1.05);
    }

    private static LineSettings WithSolidsSamples(LineSettings line) =>
        line with
        {
            Signals = [.. line.Signals, new() { Measures = "Tank1.TSS", Lab = true }],
        };

    private static SignalSettings ReadsHigh(SignalSettings signal) =>
        signal is { Measures: "Tank1.TSS", Lab: false } ? signal with { Scale = 1.2 * signal.Scale } : signal;
}
