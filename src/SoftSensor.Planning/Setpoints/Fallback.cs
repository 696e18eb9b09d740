using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Text;

namespace SoftSensor.Monitoring.Setpoints;

/// <summary>The setpoints that need no model: a ramp to fixed values, and a timer for intermittent air.</summary>
public static class Fallback
{
    /// <summary>Why no plan should rest on estimates of this quality, or null if one may.</summary>
    public static PlanStatus? ReasonFor(ValueQuality quality) =>
        quality switch
        {
            ValueQuality.Good => null,
            ValueQuality.Waiting or ValueQuality.NoCommunication => PlanStatus.StaleEstimates,
            _ => PlanStatus.PoorEstimates,
        };

    /// <summary>The timer goes on from the phase that the state shows. With stale estimates that is unknown, and it follows the clock.</summary>
    public static SetpointPlan Plan(
        PlanStatus reason,
        LineSettings line,
        SetpointSettings settings,
        DateTime startUtc,
        LineState? state
    ) => Plan(reason, line, settings, startUtc, state, knowsPhases: reason != PlanStatus.StaleEstimates);

    /// <summary>Why no plan should rest on this state, or null if one may.</summary>
    internal static PlanStatus? ReasonAgainst(LineState? state) =>
        ReasonFor(state is null ? ValueQuality.Waiting : QualityForPlans(state.Quality, state.HasFeedback));

    /// <inheritdoc cref="LineState.HasFeedback"/>
    internal static ValueQuality QualityForPlans(ValueQuality quality, bool hasFeedback) =>
        quality == ValueQuality.Unconfirmed && hasFeedback ? ValueQuality.Good : quality;

    internal static SetpointPlan Plan(
        PlanStatus reason,
        LineSettings line,
        SetpointSettings settings,
        DateTime startUtc,
        LineState? state,
        bool knowsPhases
    )
    {
        settings = state?.Operation.Practice.Complete(line, settings) ?? settings;
        var step = LinePlanner.StepOf(line);
        var steps = Durations.StepsIn(settings.Horizon, step);
        List<Series> setpoints = [];
        foreach (var (index, actuator) in Actuator.Of(line).Index())
        {
            if (actuator.RangeIn(line, settings) is not var (minimum, maximum, fallback))
            {
                continue;
            }

            double Approach(int at)
            {
                if (state is null)
                {
                    return fallback;
                }

                var sinceHeard = startUtc + (at * step) - state.Operation.HeardUtc;
                var moves = 1 + Math.Max(0, Math.Floor(sinceHeard / LinePlanner.Step));
                var reach = moves * actuator.LargestChange(state.Inflow.MeanM3PerDay);
                var from = Math.Clamp(state.Actuators[index].Value, minimum, maximum);
                return Math.Clamp(fallback, from - reach, from + reach);
            }

            var phase = knowsPhases ? state?.Actuators[index] : null;
            var values =
                actuator.Kind == ActuatorKind.Aerating
                    ? Timer(actuator.TankIn(line, settings), phase, startUtc, steps)
                    : [.. Enumerable.Range(0, steps).Select(Approach)];
            setpoints.Add(new Series(actuator.Name, actuator.Unit, values));
        }

        return new SetpointPlan(reason, new Trajectory(startUtc, step, setpoints));
    }

    /// <summary>The share of the time for which a tank's timer has the air on.</summary>
    internal static double AeratedShare(TankSetpointSettings tank)
    {
        var (on, off) = TicksOf(tank);
        return (double)on / (on + off);
    }

    private static (int On, int Off) TicksOf(TankSetpointSettings tank)
    {
        static int Ticks(TimeSpan wanted, TimeSpan shortest) =>
            Durations.StepsIn(wanted > shortest ? wanted : shortest, LinePlanner.Tick);
        return (Ticks(tank.FallbackOn, tank.ShortestOn), Ticks(tank.FallbackOff, tank.ShortestOff));
    }

    private static double[] Timer(TankSetpointSettings tank, ActuatorState? now, DateTime startUtc, int ticks)
    {
        var (on, off) = TicksOf(tank);
        var position = now switch
        {
            null => startUtc.Ticks / LinePlanner.Tick.Ticks,
            { Value: > 0 } aerating => (long)Math.Min(aerating.Since / LinePlanner.Tick, on),
            { } resting => on + (long)Math.Min(resting.Since / LinePlanner.Tick, off),
        };
        return [.. Enumerable.Range(0, ticks).Select(tick => (position + tick) % (on + off) < on ? 1.0 : 0)];
    }
}
