using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Monitoring.Variables;

/// <summary>The one rule for whether a line's hidden states are confirmed.</summary>
internal static class Reservations
{
    public static Reservation Of(ITickResult line) =>
        line switch
        {
            { HasStarted: false } => Reservation.Waiting,
            { Signals.IsSilent: true } => Reservation.Silent,
            { IsSettling: true } => Reservation.Settling,
            _ when OfProbes(line) is not Reservation.None and var lack => lack,
            { Fit.IsPoor: true } => Reservation.PoorFit,
            _ => Reservation.None,
        };

    public static ValueQuality Quality(this Reservation reservation) =>
        reservation switch
        {
            Reservation.None => ValueQuality.Good,
            Reservation.Waiting => ValueQuality.Waiting,
            Reservation.Silent => ValueQuality.NoCommunication,
            Reservation.Settling => ValueQuality.Settling,
            _ => ValueQuality.Unconfirmed,
        };

    /// <summary>The hidden states need NO3 or NH4, and two of DO, NO3 and NH4 if the plant file has them. DO alone shows the blowers.</summary>
    private static Reservation OfProbes(ITickResult line)
    {
        const int Oxygen = 1 << (int)Quantity.DO;
        var configured = 0;
        var believed = 0;
        foreach (var probe in line.Probes)
        {
            if (probe.ShowsKinetics)
            {
                var kind = 1 << (int)probe.Quantity;
                configured |= kind;
                believed |= probe.IsBelieved(line.Signals.NowUtc) ? kind : 0;
            }
        }

        if ((configured & ~Oxygen) == 0)
        {
            return Reservation.NoNitrogenProbe;
        }

        var areEnough = (believed & ~Oxygen) != 0 && int.PopCount(believed) >= Math.Min(int.PopCount(configured), 2);
        return areEnough ? Reservation.None : Reservation.ProbesLost;
    }
}
