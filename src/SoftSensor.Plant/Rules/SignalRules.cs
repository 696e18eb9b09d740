using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Text;
using SoftSensor.Plant.Quantities;

namespace SoftSensor.Plant.Rules;

/// <summary>Whether each signal measures something that its line has, from a usable source and in a known unit.</summary>
internal static class SignalRules
{
    private const int MaxProbes = 2;

    public static string[] FlowPlaces { get; } =
    [
        .. Enum.GetValues<Place>()
            .Where(place => place is > Place.Tank and < Place.Reach)
            .Select(place => place.ToString()),
    ];

    public static IEnumerable<PlantFileProblem> Check(LineSettings line, string linePath, SourceKind source)
    {
        var counts = new Dictionary<(SignalTarget Target, bool Lab), int>();
        foreach (var (index, signal) in line.Signals.Index())
        {
            var target = SignalTarget.Parse(signal.Measures, line);
            var problems = target is { } known
                ? Source(signal, source)
                    .Concat(
                        Meaning(
                            signal,
                            known,
                            line,
                            counts[(known, signal.Lab)] = counts.GetValueOrDefault((known, signal.Lab)) + 1
                        )
                    )
                : Source(signal, source).Prepend((".measures", UnknownTarget(signal.Measures, line)));
            foreach (var (key, message) in problems)
            {
                yield return new($"{linePath}.signals[{index}]{key}", message);
            }
        }
    }

    /// <summary>The target that a misspelt <c>measures</c> was plainly meant to be.</summary>
    public static SignalTarget? Meant(string measures, LineSettings line) =>
        Nearest(measures, line) is var nearest && Wording.IsClose(measures, nearest)
            ? SignalTarget.Parse(nearest, line)
            : null;

    private static IEnumerable<Quantity> TankQuantities(LineSettings line) =>
        QuantityKinds.Where(kind => kind.IsInTanks && (line.Model == LineModel.Asm2d || !kind.NeedsPhosphorus));

    /// <summary>The flows, the influent's quality, and all that can be measured in the line's river.</summary>
    private static IEnumerable<string> OutsideTanks(LineSettings line) =>
        FlowPlaces
            .Select(place => $"{place}.Flow")
            .Concat(QuantityKinds.Where(kind => kind.IsInInfluent).Select(quantity => $"{Place.Influent}.{quantity}"))
            .Concat(
                line.River is not { } river
                    ? []
                    : river
                        .Reaches.Select(reach => reach.Name)
                        .Append(nameof(Place.Upstream))
                        .Append(nameof(Place.Overflow))
                        .SelectMany(place => Enum.GetNames<Quantity>().Select(quantity => $"{place}.{quantity}"))
                        .Where(measures => SignalTarget.Parse(measures, line)?.IsOfRiver == true)
            );

    private static string Nearest(string measures, LineSettings line) =>
        Wording.Nearest(
            measures,
            line.Tanks.SelectMany(tank => TankQuantities(line).Select(quantity => $"{tank.Name}.{quantity}"))
                .Concat(OutsideTanks(line))
        )!;

    private static string UnknownTarget(string measures, LineSettings line) =>
        $"{Wording.Quote(measures)} is unknown; the nearest is {Wording.Quote(Nearest(measures, line))}. "
        + $"Allowed: a tank ({string.Join(", ", line.Tanks.Select(tank => tank.Name))}), a dot and one of {string.Join(", ", TankQuantities(line))}; "
        + $"or one of {string.Join(", ", OutsideTanks(line))}.";

    private static IEnumerable<(string Key, string Message)> Source(SignalSettings signal, SourceKind source)
    {
        var isRead =
            signal.Node is not null
            || signal.Column is not null
            || (signal.Value is null && (source == SourceKind.Grpc || signal.Lab));
        if (isRead == signal.Value.HasValue)
        {
            yield return isRead
                ? (".value", "a constant cannot also have a \"node\" or a \"column\"; keep one or the other.")
                : ("", "has no source; give a \"node\", a \"column\", both, or a constant \"value\".");
        }

        if (signal.Scale == 0)
        {
            yield return (".scale", "must not be 0, which would turn every reading into the same number.");
        }

        if (signal.Minimum >= signal.Maximum)
        {
            yield return (".minimum", "must be below \"maximum\".");
        }
    }

    private static IEnumerable<(string Key, string Message)> Meaning(
        SignalSettings signal,
        SignalTarget target,
        LineSettings line,
        int ordinal
    )
    {
        var measures = Wording.Quote(signal.Measures);
        if (UnitConversion.Find(target.Quantity, signal.Unit) is null)
        {
            yield return (
                ".unit",
                target.Quantity == Quantity.Aerating
                    ? "an on/off signal has no unit; leave it out."
                    : $"{Wording.Quote(signal.Unit!)} is not a unit of {measures}; give {Wording.Choices(UnitConversion.For(target.Quantity).Select(unit => unit.Name))}."
            );
        }

        if (
            signal is { Value: { } value, Node: null, Column: null }
            && ConstantProblem(signal, target, value) is { } problem
        )
        {
            yield return (".value", problem);
        }

        if (signal.Lab && !target.IsProbe)
        {
            Quantity[] analysed = [.. QuantityKinds.Where(kind => kind.Probe is not null)];
            yield return (
                ".lab",
                $"only {string.Join(", ", analysed[..^1])} and {analysed[^1]} can be laboratory results."
            );
        }

        if (signal.Composite is not null && !signal.Lab)
        {
            yield return (
                ".composite",
                "only a laboratory result can be a composite sample; add \"lab\": true, or leave this out."
            );
        }

        if (ordinal > (target.IsProbe && !signal.Lab ? MaxProbes : 1))
        {
            var allowed =
                signal.Lab ? "one laboratory signal"
                : target.IsProbe ? "two probes"
                : "one signal";
            yield return (".measures", $"{measures} may have {allowed} at most, and this is number {ordinal}.");
        }

        if (
            target.Quantity is Quantity.Airflow or Quantity.Aerating
            && line.Tanks[target.Tank].Aeration == Aeration.None
        )
        {
            yield return (
                ".measures",
                $"{measures} is on a tank whose aeration is \"none\"; remove the signal, or make the tank \"continuous\" or \"intermittent\"."
            );
        }

        if (target.Quantity == Quantity.RecycleFlow && line.Tanks[target.Tank].RecycleTo is null)
        {
            yield return (
                ".measures",
                "this tank has no \"recycleTo\"; name the tank that it is pumped to, or remove this signal."
            );
        }

        if (target.Place == Place.InternalRecycle && line.InternalRecycle is null)
        {
            yield return (
                ".measures",
                "the line has no \"internalRecycle\"; add it with \"from\" and \"to\", or remove this signal."
            );
        }
    }

    private static string? ConstantProblem(SignalSettings signal, SignalTarget target, double raw)
    {
        var value = (raw * signal.Scale) + signal.Offset;
        return target switch
        {
            { IsProbe: true } =>
                "a probe cannot be a constant; give a \"node\" or a \"column\", or remove the signal and let it be estimated.",
            { Place: Place.Influent } when value <= 0 => "the influent flow must be above 0.",
            { Quantity: Quantity.Temperature }
                when UnitConversion.Find(target.Quantity, signal.Unit)?.ToModel(value) is < 0 or > 45 =>
                "the water's temperature must be from 0 to 45 degC (32 to 113 degF); check the \"unit\".",
            _ when value < 0 => "must not be negative.",
            _ when value < signal.Minimum || value > signal.Maximum =>
                "is outside the signal's own \"minimum\" and \"maximum\".",
            _ => null,
        };
    }
}
