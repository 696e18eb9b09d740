using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Planning.Savings;

namespace SoftSensor.History.Replay;

/// <summary>What went into a step and what came out, for each line.</summary>
internal sealed record ReplayedStep(StepReadings Readings, LineSnapshot[] Lines)
{
    public DateTime TimeUtc => Readings.TimeUtc;
}

/// <summary>Steps every line's pipeline through a history, the lines side by side, while the caller's thread reads and writes.</summary>
internal sealed class Replayer
{
    // Enough work to outweigh handing it to threads and bringing a line's filter into the cache, and few enough snapshots to stay small.
    private const int SnapshotsInBatch = 256;
    private const int FewestStepsInBatch = 16;

    private readonly LinePipeline[] _pipelines;

    /// <param name="plant">The lines.</param>
    /// <param name="predictedLines">For how many of the first of them to predict what the setpoints would have saved.</param>
    public Replayer(PlantFile plant, int predictedLines = 0)
    {
        _pipelines = new LinePipeline[plant.Lines.Count];
        Parallel.For(0, _pipelines.Length, line =>
        {
            _pipelines[line] = new LinePipeline(plant.Lines[line], plant.Step, plant.Forecast);
            if (line < predictedLines)
            {
                _pipelines[line].Planning.PredictSavings();
            }
        });
    }

    public IReadOnlyList<LineCatalog> Catalogs => [.. _pipelines.Select(pipeline => pipeline.Catalog)];

    /// <summary>For each line, once the run has ended.</summary>
    public IReadOnlyList<PredictedSaving?> Savings =>
        [.. _pipelines.Select(pipeline => pipeline.Planning.PredictedSaving)];

    public IEnumerable<ReplayedStep> Run(IEnumerable<StepReadings> steps, CancellationToken cancellation)
    {
        var unrun = steps.Select(readings => new ReplayedStep(readings, new LineSnapshot[_pipelines.Length]));
        var running = Task.FromResult<ReplayedStep[]>([]);

        // Each batch is queued behind the last before that is awaited, so the filters never wait for the files. The empty one drains the queue.
        foreach (
            var batch in unrun.Chunk(Math.Max(FewestStepsInBatch, SnapshotsInBatch / _pipelines.Length)).Append([])
        )
        {
            var earlier = running;
            running = earlier.ContinueWith(
                _ => Advance(batch, cancellation),
                cancellation,
                TaskContinuationOptions.OnlyOnRanToCompletion,
                TaskScheduler.Default
            );
            foreach (var step in earlier.GetAwaiter().GetResult())
            {
                yield return step;
            }
        }
    }

    private ReplayedStep[] Advance(ReplayedStep[] batch, CancellationToken cancellation)
    {
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Math.Min(_pipelines.Length, Environment.ProcessorCount),
        };
        Parallel.For(0, _pipelines.Length, options, line =>
        {
            foreach (var step in batch)
            {
                step.Lines[line] = _pipelines[line].Step(step.TimeUtc, step.Readings.Lines[line]);
            }
        });
        return batch;
    }
}
