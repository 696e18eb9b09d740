using SoftSensor.Experiments.Bsm1;
using SoftSensor.Experiments.Control;
using SoftSensor.Experiments.Estimation;
using SoftSensor.Experiments.LargeScale;
using SoftSensor.Experiments.Observers;
using SoftSensor.Experiments.Phosphorus;
using SoftSensor.Experiments.Rivers;

namespace SoftSensor.Experiments.Benchmarks;

public static class ExperimentRegistry
{
    public static IReadOnlyList<Experiment> All { get; } =
    [
        new(
            "bsm1",
            "the simulator against the published results of the BSM1 benchmark",
            "the dry, rain and storm runs",
            Bsm1Benchmark.Run
        ),
        new(
            "control",
            "energy and effluent under the planned setpoints, against simpler control",
            "all runs",
            ControlBenchmark.Run
        ),
        new(
            "steering",
            "the setpoints' reported saving, and ammonium through mishaps and seasons",
            null,
            SteeringBenchmark.Run
        ),
        new("estimation", "errors, bands and alarms on simulated plants with wrong parameters", null, context =>
            [.. new EstimationBenchmark().Run(Part(context, 0)), .. new DetectionBenchmark().Run(Part(context, 1))]
        ),
        new("phosphorus", "steps of DO and phosphate on a plant that doses iron", null, PhosphorusBenchmark.Run),
        new("river", "a river's oxygen and ammonium in a storm, under each controller", null, RiverBenchmark.Run),
        new("year", "drift and false alarms over a quiet year with seasons and rain", null, new YearBenchmark().Run),
        new(
            "estimators",
            "the three estimators and the reduced models on the same plants",
            null,
            EstimatorsBenchmark.Create().Run
        ),
        new(
            "large-scale",
            "the EKF and MHE on the 78-state plant of Busch et al., and its cheapest sensors",
            "the estimators' errors",
            new LargeScaleBenchmark().Run
        ),
        new(
            "observers",
            "the reduced models, observers and rank tests of Benazzi's thesis",
            "the runs in dry weather and storm",
            ObserversBenchmark.Run
        ),
    ];

    /// <summary>The context for the first or the second half of an experiment's work.</summary>
    private static ExperimentContext Part(ExperimentContext context, int half) =>
        context with
        {
            Progress = new HalfProgress(context.Progress, half),
        };

    private sealed class HalfProgress(IProgress<double>? whole, int half) : IProgress<double>
    {
        public void Report(double value) => whole?.Report((half + value) / 2);
    }
}
