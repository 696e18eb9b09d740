using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Probes;
using static SoftSensor.Monitoring.Thresholds.LabThresholds;

namespace SoftSensor.Monitoring.Tracking;

/// <summary>
/// Corrects a line's filter with its laboratory results. A fresh grab sample is a reading like any other. A composite or a
/// late result is held against the estimates of its own time, and the difference corrects the estimate of the last day's mean.
/// </summary>
internal sealed class Laboratory(LineFilter filter, IEnumerable<Probe> probes)
{
    private readonly Series[] _series = [.. probes.Where(probe => probe.IsLab).Select(probe => new Series(probe))];

    public void Tick(DateTime nowUtc, double days)
    {
        // A sampler draws even when the pumps stand still, and the mean must stay defined.
        var volumeM3 = days * (1 + filter.Inputs[filter.Equations.Flows.Influent.Index]);
        foreach (var series in _series)
        {
            series.Probe.BeginTick();
            series.History.Add(
                nowUtc,
                volumeM3,
                filter.Reading(series.Probe.Equations.Measurement) - series.CorrectedMgL
            );
        }

        foreach (var series in _series)
        {
            foreach (var sampledUtc in series.Probe.Channel.Withdrawals)
            {
                Withdraw(series, sampledUtc);
            }

            foreach (var (sampledUtc, mgL) in series.Probe.Channel.Results)
            {
                Use(series, sampledUtc, mgL, nowUtc);
            }
        }
    }

    /// <summary>Call when the filter starts afresh, since its earlier estimates say nothing of the new ones.</summary>
    public void Forget() => Array.ForEach(_series, series => series.History.Clear());

    public void Persist(StateArchive archive, PlantChanges changes)
    {
        if (changes.KeepsFilter)
        {
            filter.UsedResults.Persist(archive.Under("used"));
        }

        foreach (
            var series in _series.Where(series =>
                changes.KeepsFilter && changes.SameSignal(series.Probe.Equations.Name)
            )
        )
        {
            var stored = archive.Under(series.Probe.Equations.Name);
            series.History.Persist(stored);
            series.CorrectedMgL = stored.Keep("corrected", series.CorrectedMgL);
        }
    }

    private void Use(Series series, DateTime sampledUtc, double mgL, DateTime nowUtc)
    {
        var before = Array.ConvertAll(_series, RecentMeanMgL);
        var composite = series.Probe.Channel.Settings.Composite;
        if (composite is null && nowUtc - sampledUtc <= FreshFor)
        {
            series.Probe.UseGrab(filter, mgL, nowUtc - sampledUtc);
        }
        else
        {
            var fromUtc = sampledUtc - (composite ?? AroundGrab);
            var toUtc = composite is null ? sampledUtc + AroundGrab : sampledUtc;
            var (recordedMgL, knownShare) = series.History.Mean(fromUtc, toUtc);
            var estimatedMgL = knownShare > 0 ? recordedMgL + series.CorrectedMgL : RecentMeanMgL(series);

            // The hours that are not on record may have been unlike those that are.
            var knownHours = Math.Min(knownShare * (toUtc - fromUtc).TotalHours, 1 / Math.Pow(1 - knownShare, 2));
            series.Probe.UsePast(filter, mgL, estimatedMgL, nowUtc - sampledUtc, knownHours);
        }

        filter.UsedResults.Add(series.Probe.Equations.Name, sampledUtc, nowUtc, filter.LastInnovation);
        CountCorrection(before);
    }

    private void Withdraw(Series series, DateTime sampledUtc)
    {
        var before = Array.ConvertAll(_series, RecentMeanMgL);
        filter.UsedResults.TakeBack(series.Probe.Equations.Name, sampledUtc);
        CountCorrection(before);
    }

    private void CountCorrection(double[] beforeMgL)
    {
        foreach (var (index, each) in _series.Index())
        {
            each.CorrectedMgL += RecentMeanMgL(each) - beforeMgL[index];
        }
    }

    private double RecentMeanMgL(Series series) => filter.Reading(series.Probe.Equations.RecentMean!.Value);

    private sealed class Series(Probe probe)
    {
        public Probe Probe => probe;

        /// <summary>Less <see cref="CorrectedMgL"/> as it then stood.</summary>
        public HourlyMeans History { get; } = new();

        /// <summary>How far results have moved the estimate in all. A second late result must not mend the same error again.</summary>
        public double CorrectedMgL { get; set; }
    }
}
