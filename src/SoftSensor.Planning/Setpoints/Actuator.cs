using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Monitoring.Setpoints;

public enum ActuatorKind
{
    Oxygen,

    /// <summary>1 while the air is on and 0 while it is off. The model also takes a share of the time in between.</summary>
    Aerating,
    Recycle,
    MetalDose,
}

/// <summary>Something of a line that has a setpoint. <paramref name="Tank"/> is -1 for the recycle.</summary>
public sealed record Actuator(string Name, string Unit, ActuatorKind Kind, int Tank)
{
    /// <summary>Every actuator of a line, in the order that plans and models use.</summary>
    public static IReadOnlyList<Actuator> Of(LineSettings line)
    {
        List<Actuator> actuators = [];
        foreach (var (index, tank) in line.Tanks.Index().Where(entry => entry.Item.Aeration != Aeration.None))
        {
            actuators.Add(new($"{line.Name}.{tank.Name}.DO.Setpoint", "mg/L", ActuatorKind.Oxygen, index));
            if (tank.Aeration == Aeration.Intermittent)
            {
                actuators.Add(new($"{line.Name}.{tank.Name}.Aerating.Setpoint", "", ActuatorKind.Aerating, index));
            }
        }

        if (line.Model == LineModel.Asm2d && SignalTarget.DosedTank(line) is >= 0 and var dosed)
        {
            actuators.Add(
                new($"{line.Name}.{line.Tanks[dosed].Name}.MetalDose.Setpoint", "kg/d", ActuatorKind.MetalDose, dosed)
            );
        }

        return line.InternalRecycle is null
            ? actuators
            : [.. actuators, new($"{line.Name}.InternalRecycle.Flow.Setpoint", "m³/d", ActuatorKind.Recycle, -1)];
    }

    /// <summary>The highest value for which the model means anything.</summary>
    public double HighestPossible =>
        Kind switch
        {
            ActuatorKind.Oxygen => 6,
            ActuatorKind.Aerating => 1,
            _ => 1e8,
        };

    /// <summary>The most that the setpoint moves in a planning step, so that the plant's own loop can follow without a bump.</summary>
    internal double LargestChange(double influentM3PerDay) =>
        Kind switch
        {
            ActuatorKind.Oxygen => 0.5,
            ActuatorKind.Recycle => influentM3PerDay,
            _ => double.PositiveInfinity,
        };

    /// <summary>Null for an actuator that the settings leave alone.</summary>
    internal (double Minimum, double Maximum, double Fallback)? RangeIn(LineSettings line, SetpointSettings settings)
    {
        static (double, double, double) Range(double minimum, double maximum, double fallback) =>
            (minimum, maximum, Math.Clamp(fallback, minimum, maximum));
        return Kind switch
        {
            ActuatorKind.Oxygen when TankIn(line, settings) is var tank => Range(
                tank.MinimumDoMgL,
                tank.MaximumDoMgL,
                tank.FallbackDoMgL ?? 2
            ),
            ActuatorKind.Recycle => settings.InternalRecycle is { } pump
                ? Range(
                    pump.MinimumM3PerDay,
                    pump.MaximumM3PerDay,
                    pump.FallbackM3PerDay ?? ((pump.MinimumM3PerDay + pump.MaximumM3PerDay) / 2)
                )
                : null,
            ActuatorKind.MetalDose => settings.Phosphorus is { } dose
                ? Range(dose.MinimumKgPerDay, dose.MaximumKgPerDay, dose.FallbackKgPerDay)
                : null,
            _ => Range(0, 1, 1),
        };
    }

    internal TankSetpointSettings TankIn(LineSettings line, SetpointSettings settings) =>
        settings.Of(line.Tanks[Tank].Name);
}

/// <summary>Where an actuator stands and, for one that switches, for how long it has.</summary>
internal readonly record struct ActuatorState(double Value, TimeSpan Since = default);
