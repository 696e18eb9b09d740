using System.Collections.Immutable;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Plant.Quantities;
using static System.FormattableString;

namespace SoftSensor.Monitoring.Accounts;

/// <summary>What a line's filter has learned of its probes' errors, and which probe most needs a calibration.</summary>
internal sealed class ProbeHealth(ITickResult line)
{
    // The readings have then at least halved the prior's variance.
    private const double LearnedShareOfPrior = 0.7;

    // An error is worth a walk to the probe if it is sure, and larger than seven probes in eight have.
    private const double SureStdDevs = 2;
    private const double UnusualStdDevs = 1.5;

    private readonly IProbeStatus[] _probes = [.. line.Probes.Where(probe => !probe.IsLab)];

    public ImmutableArray<ProbeAccount> Accounts =>
        [.. _probes.Select(probe => new ProbeAccount(probe.Equations.Name, GainPercent(probe), OffsetMgL(probe)))];

    /// <summary>Such as "the ammonium probe in Tank1".</summary>
    public static string Title(IProbeStatus probe)
    {
        var quantity = probe.Quantity switch
        {
            Quantity.DO => "oxygen",
            Quantity.NH4 => "ammonium",
            Quantity.NO3 => "nitrate",
            Quantity.PO4 => "phosphate",
            Quantity.TSS => "solids",
            var other => $"{other}",
        };
        var parts = probe.Equations.Name.Split('.');
        return parts is [var place, _, var second]
            ? $"{quantity} {second.ToLowerInvariant().Replace("probe", "probe ", StringComparison.Ordinal)} in {place}"
            : $"the {quantity} probe in {parts[0]}";
    }

    public string NextCalibration()
    {
        if (Array.Find(_probes, probe => probe.IsLeftOut || probe.StuckAt is not null || probe.IsSpiking) is { } faulty)
        {
            return $"Clean and calibrate {Title(faulty)} next: it is faulty.";
        }

        var errors = _probes.SelectMany(Errors).Where(error => error.PriorStdDevs >= UnusualStdDevs).ToList();
        return errors.Count == 0
            ? "No probe shows a need for calibration."
            : errors.MaxBy(error => error.PriorStdDevs).Sentence;
    }

    private static bool IsSure(Uncertain error) => Math.Abs(error.Value) > SureStdDevs * error.StdDev;

    private static string Side(Uncertain error) => error.Value > 0 ? "high" : "low";

    private IEnumerable<(double PriorStdDevs, string Sentence)> Errors(IProbeStatus probe)
    {
        var usual = probe.Quantity.Probe().Errors;
        var advice = $"Calibrate {Title(probe)} next: it reads";
        if (GainPercent(probe) is { } gain && IsSure(gain))
        {
            var size = Math.Abs(gain.Value);
            yield return (size / (100 * usual.Gain), Invariant($"{advice} {size:0} % {Side(gain)}."));
        }

        if (OffsetMgL(probe) is { } offset && IsSure(offset))
        {
            var size = Math.Abs(offset.Value);
            yield return (size / usual.ZeroMgL, Invariant($"{advice} {size:0.00} mg/L {Side(offset)} at zero."));
        }
    }

    private Uncertain? GainPercent(IProbeStatus probe)
    {
        if (probe.Equations.Gain is not { } gain || line.IsSettling)
        {
            return null;
        }

        var stdDev = Math.Sqrt(line.Filter.Variance(gain));
        return stdDev < LearnedShareOfPrior * gain.Prior.StdDev
            ? new(100 * (Math.Exp(line.Filter.Mean[gain.Index]) - 1), 100 * stdDev)
            : null;
    }

    /// <summary>Where the quantity never runs out, an offset cannot be told from the kinetics.</summary>
    private Uncertain? OffsetMgL(IProbeStatus probe)
    {
        if (probe.Equations.Zero is not { } zero || !probe.ShowsZero || line.IsSettling)
        {
            return null;
        }

        var stdDev = Math.Sqrt(line.Filter.Variance(zero));
        return stdDev < LearnedShareOfPrior * zero.Prior.StdDev
            ? new(probe.ZeroMgL(line.Filter.Mean), double.Hypot(stdDev, probe.Quantity.Probe().Errors.WanderMgL))
            : null;
    }
}
