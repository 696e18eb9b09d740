using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Server.Stepping;

/// <summary>A <see cref="LinePipeline"/> that plans off the step, and hands over a copy of its state after each.</summary>
internal sealed class LivePipeline(LinePipeline pipeline, PlanPacing pacing, PlanExchange exchange) : ILinePipeline
{
    public LineSnapshot Step(DateTime timeUtc, ReadOnlySpan<Reading> readings)
    {
        pipeline.Planning.Requested = exchange.Requested;
        var snapshot = pipeline.Step(timeUtc, readings);
        exchange.State = pipeline.CaptureState();
        exchange.Scheduled = pipeline.Setpoints?.InForce;
        return snapshot with { Account = pipeline.ReadAccount(), Drivers = pipeline.ReadDrivers() };
    }

    public async ValueTask<LineSnapshot> CompleteStepAsync(LineSnapshot snapshot, CancellationToken stopping)
    {
        if (pipeline.Setpoints is not { } schedule || !await pacing.WaitAsync(schedule.PlanUnderWay, stopping))
        {
            return snapshot;
        }

        var estimates = snapshot.Values[..^schedule.Infos.Count];
        var planned = snapshot with { Values = [.. estimates, .. schedule.RetakeStep()] };
        exchange.Scheduled = schedule.InForce;
        return schedule.TakeNotice() is { } notice ? planned with { Notices = planned.Notices.Add(notice) } : planned;
    }

    public byte[] SaveCheckpoint() => pipeline.SaveCheckpoint();

    public IReadOnlyList<string> RestoreCheckpoint(ReadOnlySpan<byte> checkpoint) =>
        pipeline.RestoreCheckpoint(checkpoint);

    public void Discard() => pipeline.Setpoints?.CancelPlan();
}
