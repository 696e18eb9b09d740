using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Text;
using SoftSensor.Plant.Binding;
using SoftSensor.Plant.Rules;
using SoftSensor.Plant.Text;

namespace SoftSensor.Monitoring.PlantFiles.Rules;

/// <summary>Whether setpoints can be planned with some settings. Paths start within the settings.</summary>
public static class SetpointRules
{
    /// <summary>For settings that did not come from a plant file, and so have not had their ranges checked.</summary>
    public static IEnumerable<PlantFileProblem> CheckRequest(LineSettings line, SetpointSettings settings) =>
        OutOfRange(settings, "").Concat(Conflicts(line, settings));

    internal static IEnumerable<PlantFileProblem> Check(LineSettings line, SetpointSettings settings, TimeSpan step)
    {
        if (settings.Every is { } every && step > TimeSpan.Zero && every.Ticks % step.Ticks != 0)
        {
            yield return new("every", $"must be a whole multiple of the step, {Durations.Format(step)}.");
        }

        if (TimeZones.Find(settings.TimeZone) is null)
        {
            yield return new(
                "timeZone",
                $"{Wording.Quote(settings.TimeZone)} is not a time zone; give one such as \"Europe/Amsterdam\"."
            );
        }

        foreach (
            var index in Enumerable
                .Range(0, settings.Tariff.Count)
                .Skip(1)
                .Where(index => settings.Tariff[index].From <= settings.Tariff[index - 1].From)
        )
        {
            yield return new($"tariff[{index}].from", "must be later in the day than the entry before it.");
        }

        foreach (
            var (index, _) in settings
                .Tanks.Index()
                .Where(entry =>
                    entry.Item.FallbackDoMgL < entry.Item.MinimumDoMgL
                    || entry.Item.FallbackDoMgL > entry.Item.MaximumDoMgL
                )
        )
        {
            yield return new($"tanks[{index}].fallbackDoMgL", "must lie between the tank's minimum and maximum.");
        }

        if (
            settings.InternalRecycle is { } recycle
            && (
                recycle.FallbackM3PerDay < recycle.MinimumM3PerDay || recycle.FallbackM3PerDay > recycle.MaximumM3PerDay
            )
        )
        {
            yield return new("internalRecycle.fallbackM3PerDay", "must lie between the minimum and the maximum.");
        }

        if (line.Tanks.All(tank => tank.Aeration == Aeration.None))
        {
            yield return new("tanks", "this line has no aerated tank, so there is nothing to set.");
        }

        foreach (var problem in Conflicts(line, settings).Concat(WastingRules.Check(line, settings.WasteSludge)))
        {
            yield return problem;
        }
    }

    private static IEnumerable<PlantFileProblem> Conflicts(LineSettings line, SetpointSettings settings)
    {
        string[] aerated = [.. line.Tanks.Where(tank => tank.Aeration != Aeration.None).Select(tank => tank.Name)];
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, tank) in settings.Tanks.Index())
        {
            if (!aerated.Contains(tank.Tank, StringComparer.OrdinalIgnoreCase))
            {
                yield return new(
                    $"tanks[{index}].tank",
                    $"there is no aerated tank {Wording.Quote(tank.Tank)}{(aerated.Length > 0 ? $"; give {Wording.Choices(aerated)}" : "")}."
                );
            }
            else if (!seen.Add(tank.Tank))
            {
                yield return new($"tanks[{index}].tank", $"{Wording.Quote(tank.Tank)} is listed twice.");
            }

            if (tank.MinimumDoMgL > tank.MaximumDoMgL)
            {
                yield return new(
                    $"tanks[{index}].minimumDoMgL",
                    FormattableString.Invariant($"{tank.MinimumDoMgL} is above the maximum, {tank.MaximumDoMgL}.")
                );
            }

            if (tank.MinimumTransferPerDay >= tank.MaximumTransferPerDay)
            {
                yield return new($"tanks[{index}].minimumTransferPerDay", "must be below the maximum.");
            }
        }

        foreach (
            var problem in RiverRules
                .CheckGoal(line, settings.River)
                .Concat(PhosphorusRules.CheckGoal(line, settings.Phosphorus))
        )
        {
            yield return problem;
        }

        if (settings.InternalRecycle is not { } recycle)
        {
            yield break;
        }

        if (line.InternalRecycle is null)
        {
            yield return new("internalRecycle", "this line has no internal recycle.");
        }
        else if (
            line.Signals.Any(signal =>
                signal.Value is not null && SignalTarget.Parse(signal.Measures, line)?.Place == Place.InternalRecycle
            )
        )
        {
            yield return new(
                "internalRecycle",
                "the signal \"InternalRecycle.Flow\" is a constant, so the estimates would not follow a change; read it from a meter or from the pump's setpoint."
            );
        }

        if (recycle.MinimumM3PerDay > recycle.MaximumM3PerDay)
        {
            yield return new(
                "internalRecycle.minimumM3PerDay",
                FormattableString.Invariant(
                    $"{recycle.MinimumM3PerDay} is above the maximum, {recycle.MaximumM3PerDay}."
                )
            );
        }
    }

    private static IEnumerable<PlantFileProblem> OutOfRange(object settings, string prefix) =>
        SettingsKey
            .Of(settings.GetType())
            .SelectMany(key =>
                key.Property.GetValue(settings) switch
                {
                    IEnumerable<object> list => list.SelectMany(
                        (entry, index) => OutOfRange(entry, $"{prefix}{key.Name}[{index}].")
                    ),
                    (SetpointWeights or RecycleSetpointSettings or RiverGoalSettings or PhosphorusGoalSettings)
                    and var inner => OutOfRange(inner, $"{prefix}{key.Name}."),
                    TimeSpan duration when !key.Allows(duration) =>
                    [
                        new(
                            prefix + key.Name,
                            $"must be from {key.DurationRange!.Minimum} to {key.DurationRange.Maximum}."
                        ),
                    ],
                    double number when !key.Allows(number) =>
                    [
                        new(prefix + key.Name, $"must be {SettingsKey.Expectation(key.Type, key)}."),
                    ],
                    _ => [],
                }
            );
}
