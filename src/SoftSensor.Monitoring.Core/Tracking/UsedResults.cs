using SoftSensor.Estimation.Filters;
using SoftSensor.Monitoring.Checkpoints;
using static SoftSensor.Monitoring.Thresholds.LabThresholds;

namespace SoftSensor.Monitoring.Tracking;

/// <summary>The latest laboratory results that have corrected a filter, for as long as they can be withdrawn.</summary>
internal sealed class UsedResults(IEstimator estimator)
{
    private readonly (string Series, DateTime SampledUtc, DateTime UsedUtc)[] _slots = new (string, DateTime, DateTime)[
        WithdrawableResults
    ];

    /// <summary>Null while there is nothing to follow, which is always on most lines.</summary>
    public CorrectionTrace? Trace { get; private set; }

    /// <summary>Call straight after the result has corrected the filter.</summary>
    public void Add(string series, DateTime sampledUtc, DateTime nowUtc, Innovation innovation)
    {
        var oldest = _slots.Index().MinBy(slot => slot.Item.UsedUtc).Index;
        _slots[oldest] = (series, sampledUtc, nowUtc);
        Trace ??= new(estimator, WithdrawableResults);
        Trace.Mark(oldest, innovation);
    }

    public void TakeBack(string series, DateTime sampledUtc)
    {
        var index = Array.FindIndex(_slots, slot => slot.Series == series && slot.SampledUtc == sampledUtc);
        if (index >= 0)
        {
            Trace!.TakeBack(index);
            _slots[index] = default;
        }
    }

    public void Forget()
    {
        Array.Clear(_slots);
        Trace = null;
    }

    public void Persist(StateArchive archive)
    {
        string[] states = [.. estimator.Model.States.Select(state => state.Name)];
        var storedStates = archive.Keep("states", Trace is null ? [] : states);
        for (var index = 0; index < _slots.Length && storedStates.SequenceEqual(states); index++)
        {
            var stored = archive.Under(FormattableString.Invariant($"{index}"));
            var (series, sampledUtc, usedUtc) = _slots[index];
            _slots[index] = (
                stored.Keep("series", series ?? ""),
                stored.Keep("sampled", sampledUtc),
                stored.Keep("used", usedUtc)
            );
            Trace ??= new(estimator, WithdrawableResults);
            Trace.Write(index, stored.Keep("effect", Trace.Read(index)));
        }
    }
}
