using SoftSensor.Planning.Setpoints;

namespace SoftSensor.Monitoring.Setpoints;

/// <summary>Where a plan comes from. With any value but the first it is the fallback.</summary>
public enum PlanStatus
{
    Optimised,
    StaleEstimates,
    PoorEstimates,
    SolveFailed,
    DeadlineMissed,
}

/// <summary>A setpoint during each step, or a prediction for the end of each.</summary>
public sealed record Series(string Name, string Unit, double[] Values);

/// <summary>A limit that a plan reaches.</summary>
/// <param name="Name">The setpoint or prediction that is limited.</param>
/// <param name="IsMaximum">Whether it is the upper limit.</param>
/// <param name="Limit">In the unit of that series.</param>
/// <param name="FirstUtc">When it is first reached.</param>
/// <param name="Excess">How far a soft limit is passed at worst.</param>
public sealed record BindingLimit(string Name, bool IsMaximum, double Limit, DateTime FirstUtc, double Excess);

/// <summary>Setpoints over time, and what the model expects of them.</summary>
public sealed record Trajectory(DateTime StartUtc, TimeSpan Step, IReadOnlyList<Series> Setpoints)
{
    /// <summary>Empty for a fallback, which rests on no estimate.</summary>
    public IReadOnlyList<Series> Predictions { get; init; } = [];

    public double? EnergyKWh { get; init; }

    /// <summary>In the tariff's currency, if there is one.</summary>
    public double? Cost { get; init; }

    public IReadOnlyList<BindingLimit> Limits { get; init; } = [];

    /// <summary>One of the setpoints at a time. Past the end, its last value holds.</summary>
    internal double ValueAt(Series setpoint, DateTime timeUtc) =>
        setpoint.Values[(int)Math.Clamp((timeUtc - StartUtc) / Step, 0, setpoint.Values.Length - 1)];
}

public sealed record SetpointPlan(PlanStatus Status, Trajectory Trajectory)
{
    /// <summary>Two planning steps, so that one lost reply does no harm.</summary>
    public DateTime ValidUntilUtc => Trajectory.StartUtc + (2 * LinePlanner.Step);

    /// <summary>A sentence if the influent flow is outside the range for which the river's model was identified.</summary>
    public string? OutsideIdentifiedRange { get; init; }

    internal Caution Caution { get; init; }

    /// <summary>The last tank's ammonium one planning step ahead, to check the model by. NaN if there is none.</summary>
    internal double NextNh4MgL { get; init; } = double.NaN;

    internal double NextNo3MgL { get; init; } = double.NaN;

    /// <summary>Every actuator's value in each planning step, before rounding to on and off. The next plan can start from it.</summary>
    internal double[] Relaxed { get; init; } = [];

    /// <summary>What is left of <see cref="Relaxed"/> at a later time.</summary>
    internal double[] RelaxedFrom(DateTime timeUtc, int actuators)
    {
        var steps = Math.Round((timeUtc - Trajectory.StartUtc) / LinePlanner.Step);
        var passed = (int)Math.Clamp(steps, 0, Relaxed.Length / actuators);
        return Relaxed[(passed * actuators)..];
    }
}

/// <summary>x' = A·x + B·u + StateOffset and y = C·x + D·u + OutputOffset, for one step. The values are the point of linearisation.</summary>
public sealed record Linearisation(
    IReadOnlyList<NamedValue> States,
    IReadOnlyList<NamedValue> Inputs,
    IReadOnlyList<NamedValue> Outputs,
    double[][] A,
    double[][] B,
    double[][] C,
    double[][] D,
    double[] StateOffset,
    double[] OutputOffset
);
