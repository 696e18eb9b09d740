using SoftSensor.Numerics.Scalars;

namespace SoftSensor.Planning.Setpoints;

/// <summary>
/// A blower's power goes with its airflow Q, while the transfer K goes only with Qⁿ. At the usual transfer K₀ a kWh brings the
/// stated oxygen, so P = K₀ (K / K₀)^(1/n) · C·V / efficiency.
/// </summary>
/// <param name="UsualTransferPerDay">K₀: the standard KLa while the air is on, under the plant's own control.</param>
/// <param name="Exponent">n, as the filter has learned it.</param>
internal readonly record struct BlowerCurve(double UsualTransferPerDay, double Exponent)
{
    private const double StandardSaturationMgL = 8;

    // Keeps the logarithm finite.
    private const double LeastTransferPerDay = 1e-6;

    public static T KWhPerDay<T>(T transferPerDay, T usualTransferPerDay, T exponent, double volumeM3, double kgPerKWh)
        where T : struct, IScalar<T>
    {
        var transferOverUsual = T.Max(transferPerDay, LeastTransferPerDay) / usualTransferPerDay;
        var airOverUsual = T.Exp(T.Log(transferOverUsual) / exponent);
        return airOverUsual * usualTransferPerDay * (StandardSaturationMgL * volumeM3 / 1000 / kgPerKWh);
    }

    public double KWhPerDay(double transferPerDay, double volumeM3, double kgPerKWh) =>
        KWhPerDay<Real>(transferPerDay, UsualTransferPerDay, Exponent, volumeM3, kgPerKWh).Value;
}
