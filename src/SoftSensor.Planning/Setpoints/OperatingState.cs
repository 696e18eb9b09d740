using SoftSensor.Monitoring.Setpoints;

namespace SoftSensor.Planning.Setpoints;

/// <summary>How the plans' predictions of one concentration in the last tank have been wrong.</summary>
/// <param name="MissingMgLPerDay">The rate that the model lacks.</param>
/// <param name="SpreadMgL">The root mean square of what is left, one planning step ahead.</param>
internal readonly record struct PredictionError(double MissingMgLPerDay, double SpreadMgL);

/// <summary>Why a plan gives at least the air of the fallback.</summary>
internal enum Caution
{
    None,
    Upset,
    ProbeFault,
}

/// <summary>What a plan needs to know of how the line is run, beside its estimates.</summary>
/// <param name="Actuators">Where each stands: as it was offered while the plant follows, and else as it is measured.</param>
/// <param name="HeardUtc">When that was last known.</param>
/// <param name="Practice">The plant's own way of running.</param>
/// <param name="Blowers">By the position of each aerated tank.</param>
internal sealed record OperatingState(
    IReadOnlyList<ActuatorState> Actuators,
    DateTime HeardUtc,
    OwnPractice Practice,
    IReadOnlyDictionary<int, BlowerCurve> Blowers
)
{
    public PredictionError Ammonium { get; init; }

    public PredictionError Nitrate { get; init; }

    public Caution Caution { get; init; }

    /// <summary>The daily mean that is on offer, on a line that plans its wasting.</summary>
    public NamedValue? Wasting { get; init; }
}
