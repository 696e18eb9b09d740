using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Server.Live;
using SoftSensor.Server.Stepping;

namespace SoftSensor.Server.Supervision;

/// <summary>Each line's latest state, with what only the service knows against it: a lost link, a failed step, or a line that has fallen behind.</summary>
internal sealed class CurrentStates(
    PlantFile plant,
    PlantPipelines pipelines,
    SnapshotHub hub,
    SourceStatus source,
    TimeProvider time
)
{
    private readonly TimeSpan _oldest = TimeSpan.FromMinutes(5) + (2 * plant.Step);

    /// <summary>Null before the line's first step.</summary>
    public LineState? Of(int line)
    {
        if (pipelines.ExchangeOf(line).State is not { } state || hub.Latest(line)?.Snapshot is not { } published)
        {
            return null;
        }

        // After the computer's clock was set back, the pipeline's own time runs ahead of the published one.
        var timeUtc = state.TimeUtc - published.TimeUtc > plant.Step ? published.TimeUtc : state.TimeUtc;
        var isStale =
            !source.IsLinkUp
            || (plant.Source.Clock == SourceClock.Wall && time.GetUtcNow().UtcDateTime - timeUtc > _oldest);
        var quality = state.Quality switch
        {
            ValueQuality.Waiting => ValueQuality.Waiting,
            _ when isStale => ValueQuality.NoCommunication,
            ValueQuality.Good => published.Values[0].Quality,
            _ => state.Quality,
        };

        // After a failed step nothing is published as good, not even what a probe confirms.
        var hasFeedback = state.HasFeedback && published.Values.Any(value => value.Quality == ValueQuality.Good);
        return state with { TimeUtc = timeUtc, Quality = quality, HasFeedback = hasFeedback };
    }

    /// <summary>When a fallback starts. A stale state's time would make it expire before it arrives.</summary>
    public DateTime NowUtc(LineState? state) =>
        state switch
        {
            not null when plant.Source.Clock == SourceClock.Source => state.TimeUtc,
            { Quality: not (ValueQuality.NoCommunication or ValueQuality.Waiting) } => state.TimeUtc,
            _ => new StepGrid(TimeSpan.FromMinutes(5)).AtOrBefore(time.GetUtcNow().UtcDateTime),
        };
}
