using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace SoftSensor.Monitoring.PlantFiles;

/// <summary>Long-run laboratory means of what enters the first tank. The defaults are ordinary settled sewage.</summary>
public sealed record InfluentSettings
{
    private const double UsualPhosphatePerAmmonium = 0.16;

    [Description("Total COD, inert matter included, in mg/L.")]
    [Range(10.0, 50_000.0)]
    public double CodMgL { get; init; } = 380;

    [Description("Ammonium, in mg N/L.")]
    [Range(0.1, 5000.0)]
    public double Nh4MgL { get; init; } = 32;

    [Description("Phosphate, in mg P/L, for the model asm2d. Without it, 0.16 times the ammonium.")]
    [Range(0.1, 500.0)]
    public double? Po4MgL { get; init; }

    internal double ExpectedPo4MgL => Po4MgL ?? (UsualPhosphatePerAmmonium * Nh4MgL);

    [Description("A fitted model of the COD's swings, in place of the daily pattern that is otherwise learned.")]
    public DisturbanceSettings? CodSwings { get; init; }

    [Description("A fitted model of the ammonium's swings, in place of the daily pattern that is otherwise learned.")]
    public DisturbanceSettings? Nh4Swings { get; init; }
}
