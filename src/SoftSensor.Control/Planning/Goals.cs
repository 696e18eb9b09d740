using SoftSensor.Numerics.Optimization;

namespace SoftSensor.Control.Planning;

/// <summary>A manipulated input. Its limits are hard, and its weights apply to half the square of a change in units of <see cref="Scale"/>.</summary>
/// <param name="Current">The value in force. One outside the limits counts as the nearest limit.</param>
/// <param name="Minimum">The lowest value allowed.</param>
/// <param name="Maximum">The highest value allowed.</param>
public sealed record InputGoal(double Current, double Minimum, double Maximum)
{
    /// <summary>A change that matters, over which the plant is still nearly linear.</summary>
    public double Scale { get; init; } = 1;

    public double LargestMove { get; init; } = double.PositiveInfinity;

    /// <summary>The largest change for each step since the move before. The first move counts one step.</summary>
    public double LargestChangePerStep { get; init; } = double.PositiveInfinity;

    public double MoveWeight { get; init; }

    /// <summary>The value that the input is drawn to at every step, with <see cref="TargetWeight"/>.</summary>
    public double Target { get; init; }

    public double TargetWeight { get; init; }

    internal double Start => Math.Clamp(Current, Minimum, Maximum);
}

/// <summary>What is wanted of a predicted output. Its limits are soft, so that a plan always exists. Functions take the step.</summary>
public sealed record OutputGoal
{
    /// <summary>The cost of each unit of the output.</summary>
    public Func<int, double>? Price { get; init; }

    public Func<int, double>? Target { get; init; }

    /// <summary>Applies to half the square of the distance from the target.</summary>
    public double TargetWeight { get; init; }

    public double Minimum { get; init; } = double.NegativeInfinity;

    public double Maximum { get; init; } = double.PositiveInfinity;

    /// <summary>The cost of being outside the limits. Without it they are ignored.</summary>
    public Func<int, Penalty>? Penalty { get; init; }

    internal double CostOf(int step, double value) =>
        ((Price?.Invoke(step) ?? 0) * value)
        + (Target is null ? 0 : TargetWeight * Math.Pow(value - Target(step), 2) / 2)
        + (Penalty?.Invoke(step).Of(Math.Max(value - Maximum, Minimum - value)) ?? 0);
}
