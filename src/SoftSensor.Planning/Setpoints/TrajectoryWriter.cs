using SoftSensor.Control.Planning;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Setpoints;

namespace SoftSensor.Planning.Setpoints;

/// <summary>Names the first steps of a predicted path, totals their energy, and finds the limits that they reach.</summary>
internal sealed class TrajectoryWriter(
    PlanningModel model,
    LineState state,
    SetpointSettings settings,
    Prediction path,
    TimeSpan step,
    int? steps = null
)
{
    // The optimiser stops a little short of a limit, or a little past a soft one.
    private const double ReachedShare = 0.01;

    private readonly int[] _steps = [.. Enumerable.Range(0, steps ?? path.Horizon.Steps)];

    /// <param name="tariff">Prices the energy.</param>
    /// <param name="isPlan">A plan has only the actuators that the settings give a range, and is bound by those ranges.</param>
    /// <param name="every">How many of the path's steps make one of the result.</param>
    public Trajectory Write(Tariff? tariff, bool isPlan, int every = 1)
    {
        Series Thin(string name, string unit, double[] values) =>
            new(name, unit, [.. values.Where((_, at) => (at + 1) % every == 0)]);
        List<Series> setpoints = [],
            predictions = [];
        List<BindingLimit> limits = [];
        foreach (var (input, actuator) in model.Actuators.Index())
        {
            var values = Array.ConvertAll(_steps, at => path.InputsAt(at)[input]);
            var range = actuator.RangeIn(model.Line, settings);
            if (!isPlan || range is not null)
            {
                setpoints.Add(Thin(actuator.Name, actuator.Unit, values));
            }

            if (isPlan && range is var (minimum, maximum, _) && actuator.Kind != ActuatorKind.Aerating)
            {
                limits.AddRange(Reached(actuator.Name, values, minimum, maximum, state.TimeUtc));
            }
        }

        var goals = new PlanGoals(model, state, settings);
        foreach (var (output, (name, unit)) in model.OutputNames.Index())
        {
            var values = Array.ConvertAll(_steps, at => IsIdle(output, at) ? double.NaN : path.OutputsAt(at)[output]);
            limits.AddRange(
                Reached(
                    name,
                    values,
                    goals.LimitsOf(output).Minimum,
                    goals.LimitsOf(output).Maximum,
                    state.TimeUtc + step,
                    isPlan ? goals.MarginOf(output) : 0
                )
            );
            predictions.Add(Thin(name, unit, Array.ConvertAll(values, value => value > 0 ? value : 0)));
        }

        double KWhAfter(int at) => at < 0 ? 0 : path.OutputsAt(at)[model.Energy];
        double KWh(int at) => KWhAfter(at) - KWhAfter(at - 1);
        return new Trajectory(state.TimeUtc, every * step, setpoints)
        {
            Predictions = predictions,
            Limits = limits,
            EnergyKWh = _steps.Sum(KWh),
            Cost = tariff is null ? null : _steps.Sum(at => KWh(at) * tariff(state.TimeUtc + ((at + 0.5) * step))),
        };
    }

    /// <summary>Whether an output is the transfer of a tank whose air is off.</summary>
    private bool IsIdle(int output, int at) =>
        model.IsTransfer(output)
        && model
            .Actuators.Index()
            .Any(entry =>
                entry.Item.Kind == ActuatorKind.Aerating
                && entry.Item.Tank == model.AeratedTanks[output - PlanningModel.FirstTransfer]
                && path.InputsAt(at)[entry.Index] == 0
            );

    private IEnumerable<BindingLimit> Reached(
        string name,
        double[] values,
        double minimum,
        double maximum,
        DateTime firstUtc,
        double keptBelow = 0
    )
    {
        foreach (var (limit, sign) in new[] { (minimum, -1), (maximum, 1) }.Where(end => double.IsFinite(end.Item1)))
        {
            var margin = ReachedShare * (limit == 0 && double.IsFinite(maximum) ? maximum / 10 : limit);
            margin += sign > 0 ? keptBelow : 0;
            if (Array.FindIndex(values, value => sign * (value - limit) >= -margin) is >= 0 and var first)
            {
                yield return new BindingLimit(
                    name,
                    sign > 0,
                    limit,
                    firstUtc + (first * step),
                    Math.Max(0, values.Where(double.IsFinite).Max(value => sign * (value - limit)))
                );
            }
        }
    }
}
