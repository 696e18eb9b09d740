using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Setpoints;

namespace SoftSensor.Planning.Setpoints;

/// <summary>All that a scheduled plan starts from. It never changes, so any thread can solve it.</summary>
/// <param name="State">Its phases of air are those that were offered.</param>
/// <param name="Guess">What is left of the last plan's <see cref="SetpointPlan.Relaxed"/>.</param>
internal sealed record PlanRequest(LineState State, double[] Guess);

internal delegate SetpointPlan PlanSolver(PlanRequest request, CancellationToken cancellation);

/// <summary>Solves a line's scheduled plans, and compiles its model when the first is due.</summary>
internal sealed class ScheduledPlanner(Func<LinePlanner> build, SetpointSettings settings)
{
    private readonly Tariff? _tariff = Tariffs.Daily(settings);
    private LinePlanner? _idle;

    public SetpointPlan Solve(PlanRequest request, CancellationToken cancellation)
    {
        // A cancelled solve may still be running, and one that threw may have spoilt its planner.
        var planner = Interlocked.Exchange(ref _idle, null) ?? build();
        var plan = planner.Plan(request.State, settings, _tariff, request.Guess, cancellation);
        Volatile.Write(ref _idle, planner);
        return plan;
    }
}
