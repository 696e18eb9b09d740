using SoftSensor.Estimation.Filters;
using SoftSensor.Estimation.Models;
using SoftSensor.LineModels.Parts;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Monitoring.Results;

/// <summary>What is known of one probe or laboratory series after a tick.</summary>
internal interface IProbeStatus
{
    ProbeEquations Equations { get; }

    SignalChannel Channel { get; }

    /// <summary>The state that its quantity moves with most directly.</summary>
    StateVariable State { get; }

    Quantity Quantity { get; }

    bool IsLab { get; }

    /// <summary>An NH4 or NO3 probe in a tank.</summary>
    bool IsOnlineNitrogen { get; }

    /// <summary>A DO, NH4 or NO3 probe. Solids change too slowly to show how the sludge works, and phosphate says nothing of it.</summary>
    bool ShowsKinetics { get; }

    /// <summary>Whether diagnosis has had it left out, because it reads steadily high or low.</summary>
    bool IsLeftOut { get; }

    /// <summary>Null unless it is stuck.</summary>
    StuckRun? StuckAt { get; }

    bool IsSpiking { get; }

    /// <summary>Since it was last held for long enough to be calibrated; infinite if it never was.</summary>
    double DaysSinceService { get; }

    double NoiseMgL { get; }

    /// <summary>Infinite until the probe has been seen to top out.</summary>
    double CeilingMgL { get; }

    /// <summary>The reading minus the estimate, over the last hours.</summary>
    double MeanResidual { get; }

    /// <summary>What the filter expected of the last reading.</summary>
    Prediction Expected { get; }

    /// <summary>Whether this tick had a reading, and it corrected the filter.</summary>
    bool WasUsed { get; }

    /// <summary>Whether the last reading says only that the truth is at least that high.</summary>
    bool IsAtCeiling { get; }

    /// <summary>Whether its quantity has lately run out, so that the probe showed its own zero.</summary>
    bool ShowsZero { get; }

    bool IsBelieved(DateTime nowUtc);

    /// <summary>What it reads when there is nothing, given the filter's mean.</summary>
    double ZeroMgL(ReadOnlySpan<double> mean);
}

/// <summary>The value that a probe has stayed at, for how long, and how far the estimate has moved meanwhile.</summary>
internal readonly record struct StuckRun(double ValueMgL, double Days, double LargestMoveMgL);
