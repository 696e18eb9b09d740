using System.Text.Json;
using SoftSensor.Experiments.Benchmarks;
using SoftSensor.Experiments.Estimation;

namespace SoftSensor.Experiments.Control;

/// <summary>Hands ordinary plants over to the default setpoints: for their saving, through mishaps, and through the seasons.</summary>
internal static class SteeringBenchmark
{
    private const long Seed = 1001;
    private const int SteeredDays = 21;
    private const int SeasonDays = 270;

    private static readonly DateTime June = new(2025, 6, 1, 0, 0, 0, DateTimeKind.Utc);

    public static IReadOnlyList<Figure> Run(ExperimentContext context)
    {
        (string Name, ScenarioKind Kind)[] plants =
        [
            ("series", ScenarioKind.Series),
            ("oneTank", ScenarioKind.Alternating),
        ];
        Func<Action<double>, List<Figure>>[] jobs =
        [
            .. plants.Select(plant =>
                (Func<Action<double>, List<Figure>>)(progress => Seasons(plant.Name, plant.Kind, progress))
            ),
            .. plants.Select(plant =>
                (Func<Action<double>, List<Figure>>)(progress => Air(plant.Name, plant.Kind, progress))
            ),
        ];
        return [.. Jobs.Run(jobs, context, (job, progress) => job(progress)).SelectMany(figures => figures)];
    }

    private static List<Figure> Air(string plant, ScenarioKind kind, Action<double> progress)
    {
        var trial = new SteeringTrial(kind, Seed);
        var site = trial.Site;
        var mishaps = Enum.GetValues<Mishap>();
        trial.Watch();
        var steps = 0;
        var truePercent = trial.Steer(SteeredDays, () =>
            progress(0.5 * ++steps / (SteeredDays * TimeSpan.MinutesPerDay))
        );
        List<Figure> figures =
        [
            new($"{plant}.saving.true", truePercent, "%"),
            new($"{plant}.saving.reported", site["Setpoints.EnergySavedShare"], "%"),
            new($"{plant}.saving.stdDev", site["Setpoints.EnergySavedShare.StdDev"], "%"),
            new($"{plant}.modelFit", site["ModelFit"], "%"),
        ];
        foreach (var (index, mishap) in mishaps.Index())
        {
            var (own, steered) = trial.Suffer(mishap);
            var name = $"{plant}.{JsonNamingPolicy.CamelCase.ConvertName($"{mishap}")}";
            figures.AddRange([.. FiguresOf($"{name}.own", own), .. FiguresOf($"{name}.planned", steered)]);
            progress(0.5 + (0.5 * (index + 1) / mishaps.Length));
        }

        return figures;
    }

    private static Figure[] FiguresOf(string name, AmmoniumRecord nh4) =>
        [
            new($"{name}.mean", nh4.MeanMgL, "mg/L"),
            new($"{name}.peak", nh4.PeakMgL, "mg/L"),
            new($"{name}.excess", nh4.ExcessMgL, "mg/L"),
        ];

    private static List<Figure> Seasons(string plant, ScenarioKind kind, Action<double> progress)
    {
        var days = WastingTrial.Run(PlantFamily.Draw(kind, Seed), June, SeasonDays, new(), progress);
        var summer = days.FindAll(day => day.DayUtc.Month is 7 or 8);
        var winter = days.FindAll(day => day.DayUtc.Month is 12 or 1 or 2);
        Figure[] Of(string name, IEnumerable<SiteDay> season) =>
            [
                new($"{plant}.{name}.dailyPeak", season.Average(day => day.PeakNh4MgL), "mg/L"),
                new($"{plant}.{name}.solids", season.Average(day => day.SolidsMgL), "mg/L"),
            ];
        return
        [
            .. Of("summer.fixed", summer.Select(day => day.Fixed)),
            .. Of("summer.planned", summer.Select(day => day.Planned)),
            .. Of("winter.fixed", winter.Select(day => day.Fixed)),
            .. Of("winter.planned", winter.Select(day => day.Planned)),
        ];
    }
}
