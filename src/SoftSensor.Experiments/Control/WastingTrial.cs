using SoftSensor.Experiments.Estimation;
using SoftSensor.Experiments.Sites;
using SoftSensor.Monitoring.PlantFiles;

namespace SoftSensor.Experiments.Control;

/// <summary>One site on one day.</summary>
/// <param name="PeakNh4MgL">The effluent's highest ammonium.</param>
/// <param name="SolidsMgL">In the last tank, at the day's end.</param>
/// <param name="WasteM3PerDay">At the day's end.</param>
internal readonly record struct SiteDay(double PeakNh4MgL, double SolidsMgL, double WasteM3PerDay);

/// <summary>A plant whose fixed wasting suits its mean temperature, beside the same plant on the wasting setpoint. Both keep their own air.</summary>
internal static class WastingTrial
{
    private const double MeanCelsius = 15;
    private const double SeasonalCelsius = 6.5;

    // A design leaves a reserve. The operator wastes it away, because the plant does without it in mild weather.
    private const double WasteOverDesign = 1.4;

    public static List<(DateTime DayUtc, SiteDay Fixed, SiteDay Planned)> Run(
        Scenario scenario,
        DateTime startUtc,
        int days,
        WasteSetpointSettings wasting,
        Action<double>? progress = null
    )
    {
        var designed = scenario.Line.Signals.Single(signal => signal.Measures == "WasteSludge.Flow");
        var metered = designed with { Value = null, Column = "Waste" };
        var line = scenario.Line with
        {
            Signals = [.. scenario.Line.Signals.Select(signal => signal == designed ? metered : signal)],
            Setpoints = new() { WasteSludge = wasting },
        };
        var options = scenario.Options with
        {
            Events = [],
            StartUtc = startUtc,
            Step = TimeSpan.FromMinutes(5),
            OrdinaryProbes = true,
            WasteM3PerDay = WasteOverDesign * designed.Value,
            Catchment = scenario.Options.Catchment with
            {
                MeanCelsius = MeanCelsius,
                SeasonalCelsius = SeasonalCelsius,
            },
        };
        var site = new SteeredSite(line, options) { Follows = true };
        List<(DateTime, SiteDay, SiteDay)> record = [];
        for (var day = 0; day < days; day++)
        {
            var fixedMgL = 0.0;
            var plannedMgL = 0.0;
            site.Run(TimeSpan.FromDays(1), () =>
            {
                fixedMgL = Math.Max(fixedMgL, SteeredSite.EffluentNh4MgL(site.Own));
                plannedMgL = Math.Max(plannedMgL, SteeredSite.EffluentNh4MgL(site.Steered));
            });
            record.Add((startUtc.AddDays(day), DayOf(site.Own, fixedMgL), DayOf(site.Steered, plannedMgL)));
            progress?.Invoke((day + 1.0) / days);
        }

        return record;
    }

    private static SiteDay DayOf(SimulatedSite site, double peakMgL)
    {
        var plant = site.Process.Plant;
        return new(peakMgL, plant.SolidsMgL(plant.TankCount - 1), plant.Inputs.WasteSludgeM3PerDay);
    }
}
