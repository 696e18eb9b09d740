using SoftSensor.Monitoring.Setpoints;

namespace SoftSensor.Server.Stepping;

/// <summary>What a line and the requests for its setpoints leave for each other, so that neither ever holds up the other.</summary>
internal sealed class PlanExchange
{
    private volatile LineState? _state;
    private volatile SetpointPlan? _scheduled;
    private volatile Answer? _answer;

    /// <summary>A copy made after each step. Null before the first.</summary>
    public LineState? State
    {
        get => _state;
        set => _state = value;
    }

    /// <summary>The plan in force, on a line that plans on a schedule.</summary>
    public SetpointPlan? Scheduled
    {
        get => _scheduled;
        set => _scheduled = value;
    }

    /// <summary>The last answer to the supervisor.</summary>
    public SetpointPlan? Requested => _answer?.Plan;

    /// <summary>The supervisor is whoever keeps asking in time, so that another caller's question does not pass for its plan.</summary>
    public void NoteAnswer(string caller, SetpointPlan plan)
    {
        var startUtc = plan.Trajectory.StartUtc;
        var isHeld =
            _answer is { } last
            && last.Caller != caller
            && startUtc >= last.Plan.Trajectory.StartUtc
            && startUtc <= last.Plan.ValidUntilUtc;
        if (!isHeld)
        {
            _answer = new(caller, plan);
        }
    }

    private sealed record Answer(string Caller, SetpointPlan Plan);
}
