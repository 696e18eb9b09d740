namespace SoftSensor.Monitoring.Results;

/// <summary>Whether the plant file and the model explain the plant.</summary>
internal interface IFitStatus
{
    /// <summary>From 100 when the model follows every probe with the plant file as it stands, towards 0.</summary>
    double Percent { get; }

    /// <summary>Whether the model is too far from this plant to be believed where no probe confirms it.</summary>
    bool IsPoor { get; }

    /// <summary>Whether the model usually follows the nitrogen probes so loosely that a disagreement is more likely its own fault than theirs.</summary>
    bool IsLoose { get; }

    /// <summary>The probe that the model follows worst. Null where the distance from the plant file lowers the fit more.</summary>
    IProbeStatus? WorstProbe { get; }
}
