using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Setpoints;

namespace SoftSensor.Planning.Setpoints;

/// <summary>What a checkpoint keeps of a plan: enough to follow it, to check it, and to start the next from it.</summary>
internal static class StoredPlan
{
    /// <summary>Returns the stored plan when restoring, and else the given one.</summary>
    public static SetpointPlan? Keep(
        StateArchive archive,
        SetpointPlan? plan,
        TimeSpan step,
        Func<double[], Series[]> seriesOf
    )
    {
        var startUtc = archive.Keep("planned", plan?.Trajectory.StartUtc ?? default);
        var status = (PlanStatus)archive.Keep("status", (int)(plan?.Status ?? default));
        var caution = (Caution)archive.Keep("caution", (int)(plan?.Caution ?? default));
        var relaxed = archive.Keep("relaxed", plan?.Relaxed ?? []);
        double[] values = [.. plan?.Trajectory.Setpoints.SelectMany(series => series.Values) ?? []];
        values = archive.Keep("plan", values);
        var nextNh4MgL = archive.Keep("nextNh4", plan?.NextNh4MgL ?? double.NaN);
        var nextNo3MgL = archive.Keep("nextNo3", plan?.NextNo3MgL ?? double.NaN);
        if (!archive.IsRestoring || values.Length == 0)
        {
            return plan;
        }

        return new SetpointPlan(status, new Trajectory(startUtc, step, seriesOf(values)))
        {
            Caution = caution,
            Relaxed = relaxed,
            NextNh4MgL = nextNh4MgL,
            NextNo3MgL = nextNo3MgL,
        };
    }
}
