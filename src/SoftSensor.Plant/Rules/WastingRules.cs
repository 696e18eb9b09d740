using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using static System.FormattableString;

namespace SoftSensor.Plant.Rules;

/// <summary>Whether wasting can be planned. Paths start within the line's setpoints.</summary>
internal static class WastingRules
{
    public static IEnumerable<PlantFileProblem> Check(LineSettings line, WasteSetpointSettings? wasting)
    {
        if (wasting is null)
        {
            yield break;
        }

        if (line.Model == LineModel.Reduced)
        {
            yield return new("wasteSludge", "the model \"reduced\" has no sludge; give another, such as \"asm1\".");
        }

        var isRead = line.Signals.Any(signal =>
            signal.Value is null && SignalTarget.Parse(signal.Measures, line)?.Place == Place.WasteSludge
        );
        if (!isRead)
        {
            yield return new(
                "wasteSludge",
                "the estimates would not follow a change of wasting; read the signal \"WasteSludge.Flow\" from a meter or from the pump's setpoint."
            );
        }

        if (wasting.MinimumM3PerDay > wasting.MaximumM3PerDay)
        {
            yield return new(
                "wasteSludge.minimumM3PerDay",
                Invariant($"{wasting.MinimumM3PerDay} is above the maximum, {wasting.MaximumM3PerDay}.")
            );
        }

        if (wasting.FallbackM3PerDay < wasting.MinimumM3PerDay || wasting.FallbackM3PerDay > wasting.MaximumM3PerDay)
        {
            yield return new("wasteSludge.fallbackM3PerDay", "must lie between the minimum and the maximum.");
        }

        var mostMgL = wasting.MaximumMlssMgL ?? WasteSetpointSettings.UsualMaximumMlssMgL;
        if (wasting.MinimumMlssMgL >= mostMgL)
        {
            yield return new("wasteSludge.minimumMlssMgL", Invariant($"must be below the maximum, {mostMgL}."));
        }
    }
}
