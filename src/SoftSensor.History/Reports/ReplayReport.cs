using SoftSensor.History.Replay;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;

namespace SoftSensor.History.Reports;

/// <summary>Gathers a replay into summaries whose size does not depend on its length.</summary>
internal sealed class ReplayReport
{
    public const int MaxLines = 12;

    private const int MaxPlots = 144;

    private int _step;

    public ReplayReport(
        PlantFile plant,
        IReadOnlyList<LineCatalog> catalogs,
        DateTime firstStepUtc,
        int stepCount,
        TimeZoneInfo zone
    )
    {
        var detailSteps = Math.Min(stepCount, Math.Max(48, (int)(TimeSpan.FromDays(1) / plant.Step)));
        var detailStart = stepCount - detailSteps;
        Whole = new PlotWindow(firstStepUtc, plant.Step, 0, stepCount, MaxBuckets: 504) { Zone = zone };
        Detail = new PlotWindow(
            firstStepUtc + (plant.Step * detailStart),
            plant.Step,
            detailStart,
            detailSteps,
            MaxBuckets: 288
        )
        {
            Zone = zone,
        };
        Horizon = HorizonFor(plant);
        var shown = Math.Min(MaxLines, plant.Lines.Count);
        Lines =
        [
            .. plant
                .Lines.Zip(catalogs, (line, catalog) =>
                    new LineReport(line, catalog, Whole, Detail, Horizon, MaxPlots / shown)
                )
                .Take(shown),
        ];
        LinesLeftOut = plant.Lines.Count - shown;
    }

    public PlotWindow Whole { get; }

    /// <summary>The last day, in which single aeration cycles can be seen.</summary>
    public PlotWindow Detail { get; }

    public TimeSpan Horizon { get; }

    public IReadOnlyList<LineReport> Lines { get; }

    public int LinesLeftOut { get; }

    /// <summary>Skill needs a forecast, so a plant without one gets two hours, in whole steps.</summary>
    public static TimeSpan HorizonFor(PlantFile plant) =>
        plant.Forecast ?? (plant.Step * Math.Ceiling(TimeSpan.FromHours(2) / plant.Step));

    public void Add(ReplayedStep step)
    {
        for (var line = 0; line < Lines.Count; line++)
        {
            Lines[line].Add(_step, step.Readings.Lines[line], step.Lines[line]);
        }

        _step++;
    }
}
