using SoftSensor.Monitoring;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Experiments.Sites;

/// <summary>Finds what an event strikes on one line, how long it lasts, and the alarm that it should raise.</summary>
public static class EventPlanner
{
    /// <exception cref="BadInputException">The event needs a tank or probe that the line lacks.</exception>
    public static ScheduledEvent Plan(SiteEvent wanted, LineSettings line)
    {
        var name = ScheduledEvent.NameOf(wanted.Kind);
        var duration = wanted.Duration ?? UsualDuration(wanted.Kind);
        if (duration <= TimeSpan.Zero)
        {
            throw new BadInputException($"The {name} event must last longer than zero.");
        }

        var endUtc = duration < DateTime.MaxValue - wanted.StartUtc ? wanted.StartUtc + duration : DateTime.MaxValue;
        var (target, alarm) = wanted.Kind switch
        {
            SiteEventKind.Air => Tank(wanted, line),
            SiteEventKind.Freeze => Probe(wanted, line, Quantity.NO3),
            SiteEventKind.Drift => Drift(wanted, line),
            SiteEventKind.Spikes => (Probe(wanted, line, Quantity.DO).Signal, null),
            _ when wanted.Target is not null => throw new BadInputException(
                $"The {name} event strikes a whole line, so it cannot name {wanted.Target}."
            ),
            SiteEventKind.Storm when line.River is null => throw Lacking(wanted, line, "a river", []),
            SiteEventKind.Organic => (0, "ShockLoad"),
            SiteEventKind.Ammonium => (0, "AmmoniumShock"),
            SiteEventKind.Toxic => (0, "NitrificationInhibited"),
            SiteEventKind.Gap => (0, "SignalLoss"),
            _ => (0, (string?)null),
        };
        return new ScheduledEvent(wanted.Kind, wanted.StartUtc, endUtc, alarm is null ? "" : $"{line.Name}.{alarm}")
        {
            Target = target,
            Size = wanted.Size,
        };
    }

    private static TimeSpan UsualDuration(SiteEventKind kind) =>
        kind switch
        {
            SiteEventKind.Air => TimeSpan.FromHours(4),
            SiteEventKind.Toxic or SiteEventKind.Storm => TimeSpan.FromHours(8),
            SiteEventKind.Freeze => TimeSpan.FromHours(10),
            SiteEventKind.Spikes => TimeSpan.FromHours(12),
            SiteEventKind.Drift => TimeSpan.FromDays(2),
            SiteEventKind.Steps => TimeSpan.FromDays(14),
            SiteEventKind.Shift => TimeSpan.MaxValue,
            _ => TimeSpan.FromHours(3),
        };

    private static (int Tank, string? Alarm) Tank(SiteEvent wanted, LineSettings line)
    {
        var aerated = line.Tanks.Index().Where(tank => tank.Item.Aeration != Aeration.None).ToList();
        var found = aerated.FindIndex(tank =>
            wanted.Target is null || string.Equals(tank.Item.Name, wanted.Target, StringComparison.OrdinalIgnoreCase)
        );
        return found >= 0
            ? (aerated[found].Index, $"{aerated[found].Item.Name}.AerationFailure")
            : throw Lacking(
                wanted,
                line,
                wanted.Target is null ? "an aerated tank" : $"an aerated tank {wanted.Target}",
                aerated.Select(tank => tank.Item.Name)
            );
    }

    /// <summary>A river's rates, or a change of the sewage, would explain a drift as well, so an alarm is due only in a tank. Nothing bears out phosphate.</summary>
    private static (int Signal, string? Alarm) Drift(SiteEvent wanted, LineSettings line)
    {
        var (signal, alarm) = Probe(wanted, line, Quantity.NH4);
        return (
            signal,
            SignalTarget.Parse(line.Signals[signal].Measures, line) is { Place: Place.Tank, Quantity: not Quantity.PO4 }
                ? alarm
                : null
        );
    }

    private static (int Signal, string? Alarm) Probe(SiteEvent wanted, LineSettings line, Quantity usual)
    {
        var probes = line
            .Signals.Index()
            .Where(signal => signal.Item is { Value: null, Lab: false })
            .Select(signal =>
                (Signal: signal.Index, Target: SignalTarget.Parse(signal.Item.Measures, line).GetValueOrDefault())
            )
            .Where(signal => signal.Target.IsProbe)
            .Select(probe =>
                (probe.Signal, probe.Target, Name: $"{SignalNames.PlaceOf(line, probe.Target)}.{probe.Target.Quantity}")
            )
            .ToList();

        // An analyser in the influent is struck only by name.
        var found = probes.FindIndex(probe =>
            wanted.Target is null
                ? probe.Target.Quantity == usual && probe.Target.Place != Place.Influent
                : string.Equals(probe.Name, wanted.Target, StringComparison.OrdinalIgnoreCase)
        );
        return found >= 0
            ? (probes[found].Signal, $"{probes[found].Name}.SensorFault")
            : throw Lacking(
                wanted,
                line,
                $"a probe for {wanted.Target ?? usual.ToString()}",
                probes.Select(probe => probe.Name)
            );
    }

    private static BadInputException Lacking(
        SiteEvent wanted,
        LineSettings line,
        string needed,
        IEnumerable<string> present
    ) =>
        new(
            $"The {ScheduledEvent.NameOf(wanted.Kind)} event needs {needed}; {line.Name} has {string.Join(", ", present.DefaultIfEmpty("none"))}."
        );
}
