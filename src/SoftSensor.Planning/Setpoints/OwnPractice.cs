using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Setpoints;

namespace SoftSensor.Planning.Setpoints;

/// <summary>How a tank is aerated by the plant's own control. What has not been seen is null.</summary>
/// <param name="OxygenMgL">As its probe shows it, once the air has been on for a while.</param>
/// <param name="AeratedShare">The share of the time with air.</param>
/// <param name="Cycle">The mean time from one start of the air to the next.</param>
internal sealed record TankPractice(double? OxygenMgL, double? AeratedShare, TimeSpan? Cycle)
{
    /// <summary>The mean DO of the time in which it is below its mean. The sludge is known to stand that.</summary>
    public double? LowOxygenMgL { get; init; }
}

/// <summary>How the plant is run while it follows no plan. It is the fallback, and the baseline of the savings.</summary>
/// <param name="Tanks">By the position of each aerated tank.</param>
/// <param name="RecycleM3PerDay">Null until it has been seen.</param>
internal sealed record OwnPractice(IReadOnlyDictionary<int, TankPractice> Tanks, double? RecycleM3PerDay)
{
    public bool IsKnown => Tanks.Values.All(tank => tank.AeratedShare is not null);

    public double? ValueOf(Actuator actuator) =>
        actuator.Kind switch
        {
            ActuatorKind.Oxygen => Tanks[actuator.Tank].OxygenMgL,
            ActuatorKind.Aerating => Tanks[actuator.Tank].AeratedShare,
            ActuatorKind.Recycle => RecycleM3PerDay,
            _ => null,
        };

    /// <summary>Fills in the fallbacks that some settings leave open, and widens the default limits on DO to take them in.</summary>
    public SetpointSettings Complete(LineSettings line, SetpointSettings settings) =>
        settings with
        {
            Tanks = [.. Tanks.Select(tank => Complete(settings.Of(line.Tanks[tank.Key].Name), tank.Value))],
            InternalRecycle = settings.InternalRecycle is { FallbackM3PerDay: null } recycle
                ? recycle with
                {
                    FallbackM3PerDay = RecycleM3PerDay,
                }
                : settings.InternalRecycle,
        };

    private static TankSetpointSettings Complete(TankSetpointSettings given, TankPractice own)
    {
        var timed = given with
        {
            GivenFallbackOn = given.GivenFallbackOn ?? InWholeTicks(own.Cycle * own.AeratedShare),
            GivenFallbackOff = given.GivenFallbackOff ?? InWholeTicks(own.Cycle * (1 - own.AeratedShare)),
        };
        if (own.OxygenMgL is not { } seenMgL)
        {
            return timed;
        }

        var ownMgL = AsSetpoint(seenMgL);
        var lowMgL = AsSetpoint(Math.Min(seenMgL, own.LowOxygenMgL ?? seenMgL));
        return timed with
        {
            FallbackDoMgL = given.FallbackDoMgL ?? ownMgL,
            MinimumDoMgL = given.GivenMinimumDoMgL ?? Math.Min(given.MinimumDoMgL, lowMgL),
            MaximumDoMgL = given.GivenMaximumDoMgL ?? Math.Max(given.MaximumDoMgL, ownMgL),
        };
    }

    private static double AsSetpoint(double mgL) =>
        Math.Clamp(Math.Round(mgL, 2), TankSetpointSettings.LowestDoMgL, TankSetpointSettings.HighestDoMgL);

    private static TimeSpan? InWholeTicks(TimeSpan? phase) =>
        phase is { } known ? Math.Round(known / LinePlanner.Tick) * LinePlanner.Tick : null;
}
