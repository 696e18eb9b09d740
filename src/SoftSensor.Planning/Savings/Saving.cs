namespace SoftSensor.Planning.Savings;

/// <summary>Energy saved against a baseline, in kWh or in kWh/d.</summary>
/// <param name="Saved">Negative if more was used, as a plan does where cleaner water is worth it.</param>
/// <param name="Baseline">What would have been used.</param>
/// <param name="BaselineSpread">How unsure that is, as a share.</param>
internal readonly record struct Saving(double Saved, double Baseline, double BaselineSpread)
{
    // The saving rests on the exponent of transfer and on what low DO does to the sludge. Neither is seen at the DO that was left.
    private const double ModelSpread = 0.2;

    // A kWh rests on the estimated uptake and saturation of oxygen, which a share does not.
    private const double ScaleSpread = 0.15;

    // A model that only just fits is taken to be an eighth off.
    private const double SpreadWithNoFit = 0.25;

    public double StdDev => double.Hypot(RelativeStdDev, ScaleSpread * Saved);

    public double Percent => Baseline > 0 ? 100 * Saved / Baseline : 0;

    public double PercentStdDev => Baseline > 0 ? 100 * RelativeStdDev / Baseline : 0;

    private double RelativeStdDev => double.Hypot(BaselineSpread * Baseline, ModelSpread * Saved);

    /// <summary>What a model's misfit adds to the spread of a baseline.</summary>
    public static double SpreadAt(double fitPercent) => SpreadWithNoFit * (1 - (fitPercent / 100));
}
