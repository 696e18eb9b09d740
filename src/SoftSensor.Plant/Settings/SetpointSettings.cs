using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using SoftSensor.Plant.Binding;

namespace SoftSensor.Monitoring.PlantFiles;

/// <summary>What a line's setpoints may do and should achieve. A request over gRPC can replace most of it for one plan.</summary>
public sealed record SetpointSettings
{
    [Description("How often to plan and publish setpoints. Without it they are planned only on request.")]
    [DurationRange("00:05:00", "01:00:00")]
    public TimeSpan? Every { get; init; }

    [Description("How far ahead a plan reaches.")]
    [DurationRange("01:00:00", "24:00:00")]
    public TimeSpan Horizon { get; init; } = TimeSpan.FromHours(8);

    [Description("Limits and fallbacks of aerated tanks. A tank that is not listed gets the defaults.")]
    [Length(0, 16)]
    public IReadOnlyList<TankSetpointSettings> Tanks { get; init; } = [];

    [Description("The range of the internal recycle. Without it the recycle is taken to stay as it is.")]
    public RecycleSetpointSettings? InternalRecycle { get; init; }

    [Description("Offers a setpoint for wasting, within these limits. Without it wasting is left alone.")]
    public WasteSetpointSettings? WasteSludge { get; init; }

    [Description("The soft limit on ammonium in the effluent, in mg/L as nitrogen.")]
    [Range(0.0, 1000.0)]
    public double Nh4LimitMgL { get; init; } = 4;

    [Description("The soft limit on total nitrogen in the effluent, in mg/L.")]
    [Range(0.0, 1000.0)]
    public double TotalNitrogenLimitMgL { get; init; } = 18;

    [Description("The effluent's total nitrogen less its ammonium and nitrate, as a laboratory mean in mg/L.")]
    [Range(0.0, 100.0)]
    public double OrganicNitrogenMgL { get; init; } = 2;

    [Description("Limits to keep in the line's river, and the controller that does it.")]
    public RiverGoalSettings? River { get; init; }

    [Description(
        "The phosphate to hold, and the range of the metal dose. Without it the dose is taken to stay as it is."
    )]
    public PhosphorusGoalSettings? Phosphorus { get; init; }

    [Description("How cleaner water is traded against energy.")]
    public SetpointWeights Weights { get; init; } = new();

    [Description(
        "The oxygen that one kWh of aeration at the usual airflow would bring into liquor that has none, in kg."
    )]
    [Range(0.1, 10.0)]
    public double AerationKgPerKWh { get; init; } = 1.8;

    [Description(
        "The price of electricity through the day. Each price holds until the next, and the last one past midnight."
    )]
    [Length(0, 96)]
    public IReadOnlyList<TariffSettings> Tariff { get; init; } = [];

    [Description("The time zone of the tariff, such as Europe/Amsterdam.")]
    [Length(1, 64)]
    public string TimeZone { get; init; } = "UTC";

    internal double PumpingKWhPerM3 => (InternalRecycle ?? new() { MaximumM3PerDay = 0 }).PumpingKWhPerM3;

    public TankSetpointSettings Of(string tank) =>
        Tanks.FirstOrDefault(listed => string.Equals(listed.Tank, tank, StringComparison.OrdinalIgnoreCase))
        ?? new() { Tank = tank };
}

public sealed record SetpointWeights
{
    [Description("The energy worth spending to keep 1 kg of ammonium nitrogen out of the effluent, in kWh.")]
    [Range(0.0, 1000.0)]
    public double Nh4KWhPerKg { get; init; } = 18;

    [Description("The energy worth spending to keep 1 kg of nitrate nitrogen out of the effluent, in kWh.")]
    [Range(0.0, 1000.0)]
    public double No3KWhPerKg { get; init; } = 6;

    [Description("The further energy worth spending on each kg of nitrogen over a limit, in kWh.")]
    [Range(0.0, 1000.0)]
    public double ExcessKWhPerKg { get; init; } = 60;

    [Description("How strongly changes of a setpoint are avoided, relative to the default.")]
    [Range(0.0, 1000.0)]
    public double Moves { get; init; } = 1;
}

public sealed record TariffSettings
{
    [Description("The time of day from which the price holds.")]
    [DurationRange("00:00:00", "23:59:59")]
    public required TimeSpan From { get; init; }

    [Description("The price of one kWh, in any currency.")]
    [Range(-1e6, 1e6)]
    public required double Price { get; init; }
}
