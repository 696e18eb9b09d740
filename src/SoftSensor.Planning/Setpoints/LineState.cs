using SoftSensor.Estimation.Models;
using SoftSensor.LineModels.Lines;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.Outlooks;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Rivers;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Planning.Setpoints;

namespace SoftSensor.Monitoring.Setpoints;

public sealed record NamedValue(string Name, string Unit, double Value);

/// <summary>A copy of what a line's estimator knows after a step. It never changes, so any thread can plan from it.</summary>
public sealed record LineState
{
    internal LineState(
        ITickResult line,
        EffluentDelay effluent,
        RiverTracker? river,
        ValueQuality quality,
        OperatingState operation
    )
    {
        var equations = line.Equations;

        TimeUtc = line.Signals.NowUtc;
        Quality = quality;
        Mean = [.. line.Filter.Mean];
        EffluentMgL = [.. effluent.StagesMgL];
        Inflow = new InflowOutlook(line);
        River = river is null
            ? null
            : new(
                [.. river.Mean],
                new RiverOutlook(river.Settings, [.. river.Inputs], TimeUtc, Inflow),
                river.Drivers?.Capture()
            );
        var shown = ConcentrationsOf(equations);
        var published = new PublishedState(line, shown);
        foreach (var (state, mgL) in shown.Zip(published.MgL))
        {
            Mean[state.Index] = mgL;
        }

        Concentrations =
        [
            .. shown.Select(state => new NamedValue($"{equations.Line.Name}.{state.Name}", "mg/L", Mean[state.Index])),
        ];
        Covariance = published.Covariance;
        Operation = operation;
        double StdDevMgL(Quantity quantity)
        {
            var row = Array.IndexOf(shown, equations.Tanks[^1].StateOf(quantity));
            return Math.Sqrt(Math.Max(0, Covariance[row][row]));
        }

        Nh4StdDevMgL = double.Hypot(StdDevMgL(Quantity.NH4), operation.Ammonium.SpreadMgL);
        No3StdDevMgL = double.Hypot(StdDevMgL(Quantity.NO3), operation.Nitrate.SpreadMgL);
    }

    public DateTime TimeUtc { get; init; }

    public ValueQuality Quality { get; init; }

    /// <summary>The states of the tanks and the clarifier.</summary>
    public IReadOnlyList<NamedValue> Concentrations { get; }

    /// <summary>A row for each of <see cref="Concentrations"/>. It includes the uncertainty of the influent and the kinetics.</summary>
    public IReadOnlyList<double[]> Covariance { get; }

    internal double[] Mean { get; }

    internal double[] EffluentMgL { get; }

    internal InflowOutlook Inflow { get; }

    internal RiverState? River { get; }

    internal OperatingState Operation { get; init; }

    internal IReadOnlyList<ActuatorState> Actuators => Operation.Actuators;

    /// <summary>How unsure the last tank's ammonium is: as an estimate, and as plans have predicted it.</summary>
    internal double Nh4StdDevMgL { get; init; }

    internal double No3StdDevMgL { get; }

    /// <summary>Whether a probe would show a wrong plan in the ammonium. Unconfirmed estimates are then still better than no plan.</summary>
    internal bool HasFeedback { get; init; }

    /// <summary>Added to the planning model's states, to plan for a plant that had been run otherwise. Usually empty.</summary>
    internal double[] Departure { get; init; } = [];

    /// <summary>The dynamic states, less those that only delay a probe.</summary>
    internal static StateVariable[] ConcentrationsOf(LineEquations equations) =>
        [
            .. equations
                .Model.States.Take(equations.Model.DynamicCount)
                .Except(equations.Probes.SelectMany(probe => probe.Lags)),
        ];
}
