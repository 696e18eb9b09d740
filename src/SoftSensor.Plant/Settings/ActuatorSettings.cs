using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using SoftSensor.Plant.Binding;

namespace SoftSensor.Monitoring.PlantFiles;

public sealed record TankSetpointSettings
{
    internal const double LowestDoMgL = 0.1;
    internal const double HighestDoMgL = 6;

    private static readonly TimeSpan UsualPhase = TimeSpan.FromHours(1);

    [Description("The name of an aerated tank.")]
    public required string Tank { get; init; }

    [Description("The lowest DO setpoint, in mg/L. The default gives way to a lower DO that the plant runs at.")]
    [Range(LowestDoMgL, HighestDoMgL)]
    public double MinimumDoMgL
    {
        get => GivenMinimumDoMgL ?? 0.5;
        init => GivenMinimumDoMgL = value;
    }

    [Description("The highest DO setpoint, in mg/L. The default gives way to a higher DO that the plant runs at.")]
    [Range(LowestDoMgL, HighestDoMgL)]
    public double MaximumDoMgL
    {
        get => GivenMaximumDoMgL ?? 3;
        init => GivenMaximumDoMgL = value;
    }

    [Description(
        "The DO setpoint to offer when no plan can be made, in mg/L. Without it, the DO that the plant runs at by itself."
    )]
    [Range(LowestDoMgL, HighestDoMgL)]
    public double? FallbackDoMgL { get; init; }

    [Description("The tank's OxygenTransfer at the least air that its blower gives or its mixing needs, in 1/d.")]
    [Range(0.0, 10000.0)]
    public double MinimumTransferPerDay { get; init; }

    [Description(
        "The tank's OxygenTransfer at full air, in 1/d. Without it every DO setpoint is taken to be within reach."
    )]
    [Range(1.0, 10000.0)]
    public double? MaximumTransferPerDay { get; init; }

    [Description("The shortest time with air, for an intermittent tank.")]
    [DurationRange("00:05:00", "06:00:00")]
    public TimeSpan ShortestOn { get; init; } = TimeSpan.FromMinutes(15);

    [Description("The shortest time without air, for an intermittent tank.")]
    [DurationRange("00:05:00", "06:00:00")]
    public TimeSpan ShortestOff { get; init; } = TimeSpan.FromMinutes(15);

    [Description(
        "The time with air in the cycle that an intermittent tank falls back on. The default gives way to the plant's own."
    )]
    [DurationRange("00:05:00", "24:00:00")]
    public TimeSpan FallbackOn
    {
        get => GivenFallbackOn ?? UsualPhase;
        init => GivenFallbackOn = value;
    }

    [Description(
        "The time without air in the cycle that an intermittent tank falls back on. The default gives way to the plant's own."
    )]
    [DurationRange("00:05:00", "24:00:00")]
    public TimeSpan FallbackOff
    {
        get => GivenFallbackOff ?? UsualPhase;
        init => GivenFallbackOff = value;
    }

    internal double? GivenMinimumDoMgL { get; init; }

    internal double? GivenMaximumDoMgL { get; init; }

    internal TimeSpan? GivenFallbackOn { get; init; }

    internal TimeSpan? GivenFallbackOff { get; init; }
}

public sealed record RecycleSetpointSettings
{
    [Description("The lowest flow to ask for, in m³/d.")]
    [Range(0.0, 1e8)]
    public double MinimumM3PerDay { get; init; }

    [Description("The highest flow to ask for, in m³/d.")]
    [Range(0.0, 1e8)]
    public required double MaximumM3PerDay { get; init; }

    [Description("The flow to offer when no plan can be made, in m³/d. Without it, the plant's own.")]
    [Range(0.0, 1e8)]
    public double? FallbackM3PerDay { get; init; }

    [Description("The energy that pumping one m³ takes, in kWh.")]
    [Range(0.0, 1.0)]
    public double PumpingKWhPerM3 { get; init; } = 0.004;
}
