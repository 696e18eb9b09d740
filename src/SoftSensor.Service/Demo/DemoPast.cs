using SoftSensor.Experiments.Sites;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Service.Demo;

/// <summary>The weeks before the demo opens, in which the plant ran by itself and the estimator saw only its readings.</summary>
internal static class DemoPast
{
    /// <summary>Enough for the weekly pattern and a trend of the sludge. It ends on a morning.</summary>
    public static readonly TimeSpan Length = TimeSpan.FromDays(21) + TimeSpan.FromHours(8);

    /// <summary>Fills the data directory, and leaves the site at the next step. Returns the laboratory's results.</summary>
    public static List<Reading> Write(
        PlantFile plant,
        SimulatedSite site,
        IProgress<double> progress,
        CancellationToken cancellation
    )
    {
        // Nobody would have followed plans, which take far longer than estimates.
        var line = plant.Lines[0];
        var pipeline = new LinePipeline(
            line with
            {
                Setpoints = line.Setpoints! with { Every = null },
            },
            plant.Step,
            plant.Forecast
        );
        using var past = new PastWriter(plant, pipeline.Catalog);
        List<Reading> results = [];
        var startUtc = site.TimeUtc;
        for (; site.TimeUtc < startUtc + Length; site.Advance())
        {
            cancellation.ThrowIfCancellationRequested();
            var hasSample = site.TimeUtc.DayOfWeek is DayOfWeek.Tuesday or DayOfWeek.Friday;
            Reading[] readings =
            [
                .. site.Readings.ToArray().Where(reading => hasSample || !line.Signals[reading.Signal].Lab),
            ];
            results.AddRange(readings.Where(reading => line.Signals[reading.Signal].Lab));
            past.Add(pipeline.Step(site.TimeUtc, readings) with { Drivers = pipeline.ReadDrivers() }, readings);
            progress.Report((site.TimeUtc - startUtc) / Length);
        }

        past.End(site.TimeUtc - plant.Step, pipeline.SaveCheckpoint());
        return results;
    }
}
