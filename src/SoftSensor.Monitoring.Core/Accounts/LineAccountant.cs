using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Variables;
using static System.FormattableString;

namespace SoftSensor.Monitoring.Accounts;

/// <summary>Puts the state of a line into an operator's words. It changes no estimate, and keeps nothing.</summary>
internal sealed class LineAccountant(ITickResult line)
{
    private static readonly StepGrid Minutes = new(TimeSpan.FromMinutes(1));

    private readonly HeadroomOutlook _headroom = new(line);
    private (DateTime MinuteUtc, LineAccount? Account) _last;

    public LineAccount Read()
    {
        var reservation = Reservations.Of(line);
        var minuteUtc = Minutes.AtOrBefore(line.Signals.NowUtc);
        if (_last.Account is { } last && _last.MinuteUtc == minuteUtc && last.Reservation == reservation)
        {
            return last;
        }

        var (reason, remedy) = Explain(reservation);
        var health = new ProbeHealth(line);
        var account = new LineAccount(
            reservation,
            reason,
            remedy,
            line.Fit.IsPoor,
            health.Accounts,
            health.NextCalibration(),
            _headroom.Read()
        );
        _last = (minuteUtc, account);
        return account;
    }

    private (string Reason, string Remedy) Explain(Reservation reservation) =>
        reservation switch
        {
            Reservation.None => ("", ""),
            Reservation.Waiting => ("No readings have arrived yet.", "If that lasts, check the link to the PLC."),
            Reservation.Silent => (
                "No readings are arriving, so the values are predictions, and grow less certain.",
                "Check the PLC and the network."
            ),
            Reservation.Settling => ("SoftSensor is still learning this line.", "That takes one day of readings."),
            Reservation.NoNitrogenProbe => (
                "The line has no ammonium or nitrate probe, so its estimates rest mostly on the plant file.",
                "Such a probe would confirm them. Until then, laboratory results show how far off they are."
            ),
            Reservation.ProbesLost => (
                $"Too few probes are healthy: {LostProbes()} cannot be used.",
                "Check, clean or calibrate what is named."
            ),
            _ => ExplainPoorFit(),
        };

    private string LostProbes() =>
        string.Join(
            " and ",
            line.Probes.Where(probe => probe.ShowsKinetics && !probe.IsBelieved(line.Signals.NowUtc))
                .Select(ProbeHealth.Title)
        );

    private (string Reason, string Remedy) ExplainPoorFit()
    {
        var fit = Invariant($"The model fits this plant poorly ({line.Fit.Percent:0} %)");
        return line.Fit.WorstProbe is { } worst
            ? (
                $"{fit}: it follows {ProbeHealth.Title(worst)} worst.",
                "Check that probe against a grab sample. If it is right, have the plant file checked and calibrated."
            )
            : (
                $"{fit}: the load or the solids that the probes show are far from what the plant file gives.",
                "Have the plant file's flows, volumes and influent means checked against the laboratory."
            );
    }
}
