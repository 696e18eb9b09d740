using SoftSensor.Experiments.Benchmarks;
using SoftSensor.Experiments.Speed;

namespace SoftSensor.Service.Speed;

/// <summary>Times the filter in this process, and then the whole program in processes of its own.</summary>
internal sealed record SpeedBenchmark
{
    public TimeSpan EachTiming { get; init; } = TimeSpan.FromSeconds(2);

    public double ReplayDays { get; init; } = 21;

    public int HistoryDays { get; init; } = 365;

    public int LiveLines { get; init; } = 200;

    public TimeSpan LiveWatch { get; init; } = TimeSpan.FromSeconds(60);

    public IReadOnlyList<Figure> Run(ExperimentContext context)
    {
        var folder = Directory.CreateTempSubdirectory("softsensor-speed-");
        var cancellation = context.Cancellation;
        Func<IEnumerable<Figure>>[] parts =
        [
            () => FilterSpeed.Measure(EachTiming, cancellation),
            () => ReplaySpeed.Measure(folder.FullName, ReplayDays, cancellation),
            () => HistorySpeed.MeasureAsync(folder.FullName, HistoryDays, cancellation).GetAwaiter().GetResult(),
            () => LiveSpeed.MeasureStartAsync(folder.FullName, cancellation).GetAwaiter().GetResult(),
            () =>
                LiveSpeed
                    .MeasureLoadAsync(folder.FullName, LiveLines, LiveWatch, cancellation)
                    .GetAwaiter()
                    .GetResult(),
        ];
        try
        {
            List<Figure> figures = [];
            foreach (var (index, part) in parts.Index())
            {
                figures.AddRange(part());
                context.Progress?.Report((index + 1.0) / parts.Length);
            }

            return figures;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
