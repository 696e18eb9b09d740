using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;

namespace SoftSensor.Server.Stepping;

/// <summary>The plant file's pipelines. Building one compiles its model, so the one that gave a line's catalog is also its first.</summary>
internal sealed class PlantPipelines
{
    private readonly PlantFile _plant;
    private readonly PlanThreads _planThreads;
    private readonly TimeProvider _time;
    private readonly LinePipeline?[] _unused;
    private readonly PlanExchange[] _exchanges;

    public PlantPipelines(PlantFile plant, PlanThreads planThreads, TimeProvider time)
    {
        _plant = plant;
        _planThreads = planThreads;
        _time = time;
        _exchanges = [.. plant.Lines.Select(_ => new PlanExchange())];
        _unused = [.. Enumerable.Range(0, plant.Lines.Count).Select(Build)];
        Catalogs = [.. _unused.Select(pipeline => pipeline!.Catalog)];
    }

    public IReadOnlyList<LineCatalog> Catalogs { get; }

    public ILinePipeline Create(int line)
    {
        var pipeline = Interlocked.Exchange(ref _unused[line], null) ?? Build(line);
        pipeline.Setpoints?.PlanOffStep(_planThreads.RunAsync);
        var pacing = new PlanPacing(_plant.Source.Clock, _plant.Step, _time);
        return new LivePipeline(pipeline, pacing, _exchanges[line]);
    }

    public PlanExchange ExchangeOf(int line) => _exchanges[line];

    private LinePipeline Build(int line) => new(_plant.Lines[line], _plant.Step, _plant.Forecast);
}
