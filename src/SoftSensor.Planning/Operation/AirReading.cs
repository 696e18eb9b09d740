using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Planning.Operation;

/// <summary>How one tank was aerated in a tick.</summary>
/// <param name="Air">What the tracker knows of it.</param>
/// <param name="OxygenMgL">As its probe shows it, without the noise. The plant's own loop holds that, and not the true DO.</param>
/// <param name="TransferPerDay">The standard KLa.</param>
internal readonly record struct AirReading(IAerationStatus Air, double OxygenMgL, double TransferPerDay)
{
    // What a DO loop takes to reach its setpoint.
    private const double RiseDays = 10.0 / TimeSpan.MinutesPerDay;

    public int Tank => Air.Tank;

    public bool IsOn => Air.Cycle.IsOn;

    public bool HasRisen => IsOn && (!Air.IsIntermittent || Air.Cycle.DaysInPhase >= RiseDays);

    public static AirReading Of(ITickResult line, IAerationStatus air)
    {
        var filter = line.Filter;
        var oxygen = line.Equations.Tanks[air.Tank].StateOf(Quantity.DO);
        var zeroMgL = line.OxygenProbe(air.Tank)?.ZeroMgL(filter.Mean) ?? 0;
        var transferPerDay = filter.Expect(line.Equations.StandardTransfers[air.Tank]).Value;
        return new(air, Math.Max(0, filter.Mean[oxygen.Index] + zeroMgL), Math.Max(0, transferPerDay));
    }
}
