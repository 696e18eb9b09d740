using System.Collections.Immutable;

namespace SoftSensor.Monitoring.Lines;

/// <summary>Why the estimates that have no probe are not confirmed. The first that applies is the reason.</summary>
internal enum Reservation
{
    None,
    Waiting,
    Silent,
    Settling,
    NoNitrogenProbe,
    ProbesLost,
    PoorFit,
}

/// <summary>A number with its standard deviation.</summary>
internal readonly record struct Uncertain(double Value, double StdDev);

/// <summary>A probe's errors, each null where the data cannot show it.</summary>
/// <param name="Name">Within its line.</param>
/// <param name="GainPercent">By how much it reads high.</param>
/// <param name="OffsetMgL">What it reads when there is nothing.</param>
internal sealed record ProbeAccount(string Name, Uncertain? GainPercent, Uncertain? OffsetMgL);

/// <summary>What the sludge could nitrify, against the ammonium that arrives. All are in kg of nitrogen a day.</summary>
/// <param name="Capacity">Of the aerated tanks, with ample oxygen all the time.</param>
/// <param name="AsAerated">The same at the DO and the share of time with air that they have lately had.</param>
/// <param name="LoadNow">With any shock.</param>
/// <param name="MeanLoad">Over the next 24 hours.</param>
/// <param name="PeakLoad">Of their highest hour.</param>
/// <param name="PeakUtc">The middle of that hour.</param>
internal sealed record Headroom(
    Uncertain Capacity,
    double AsAerated,
    double LoadNow,
    double MeanLoad,
    double PeakLoad,
    DateTime PeakUtc
);

/// <summary>What an operator is told of a line, beyond its numbers and alarms.</summary>
/// <param name="Reservation">Why it is not confirmed.</param>
/// <param name="Reason">The same as a sentence; empty without a reservation.</param>
/// <param name="Remedy">What would mend it.</param>
/// <param name="IsFitPoor">By the service's one rule.</param>
/// <param name="Probes">The online ones.</param>
/// <param name="NextCalibration">Which probe to calibrate, and why.</param>
/// <param name="Headroom">Null before the first reading, and for a model that has no influent.</param>
internal sealed record LineAccount(
    Reservation Reservation,
    string Reason,
    string Remedy,
    bool IsFitPoor,
    ImmutableArray<ProbeAccount> Probes,
    string NextCalibration,
    Headroom? Headroom
);
