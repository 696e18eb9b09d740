using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace SoftSensor.Monitoring.PlantFiles;

public sealed record WasteSetpointSettings
{
    internal const double UsualMaximumMlssMgL = 5000;

    [Description("The lowest daily mean to ask for, in m³/d.")]
    [Range(0.0, 1e8)]
    public double MinimumM3PerDay { get; init; }

    [Description("The highest daily mean to ask for, in m³/d.")]
    [Range(0.0, 1e8)]
    public double? MaximumM3PerDay { get; init; }

    [Description("The flow to go to when wasting cannot be planned, in m³/d. Without it, the last week's mean.")]
    [Range(0.0, 1e8)]
    public double? FallbackM3PerDay { get; init; }

    [Description("The least solids to keep in the last tank, in mg/L.")]
    [Range(0.0, 30000.0)]
    public double MinimumMlssMgL { get; init; } = 1500;

    [Description(
        "The most solids that the clarifier can take, in mg/L in the last tank. Without it 5000, or what the plant held at the first plan if that is more."
    )]
    [Range(500.0, 30000.0)]
    public double? MaximumMlssMgL { get; init; }

    [Description("The most that the setpoint changes from one day to the next, in per cent.")]
    [Range(1.0, 50.0)]
    public double DailyChangePercent { get; init; } = 10;

    [Description("The nitrification capacity to hold beyond what the expected peak needs, in per cent.")]
    [Range(0.0, 300.0)]
    public double MarginPercent { get; init; } = 30;
}
