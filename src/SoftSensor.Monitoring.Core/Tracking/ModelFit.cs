using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Probes;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Statistics;
using static SoftSensor.Monitoring.Thresholds.FitThresholds;

namespace SoftSensor.Monitoring.Tracking;

/// <summary>Says whether the plant file and the model explain the plant.</summary>
internal sealed class ModelFit(LineFilter filter, Probe[] probes) : IFitStatus
{
    private RunningMean _usualLogFactor;
    private bool _isMostlyMisfit;

    public double Percent { get; private set; } = FullPercent;

    public bool IsPoor { get; private set; }

    public bool IsLoose => IsPoor || _usualLogFactor.Value > LooseLogFactor;

    /// <summary>The misfit of the NH4 or NO3 probe that the model follows worst.</summary>
    public double NitrogenLogFactor { get; private set; }

    public IProbeStatus? WorstProbe =>
        _isMostlyMisfit ? probes.Where(probe => probe.ShowsKinetics).MaxBy(probe => probe.Misfit.LogFactor) : null;

    public void Update(double days)
    {
        NitrogenLogFactor = 0;
        foreach (var probe in probes)
        {
            NitrogenLogFactor = Math.Max(NitrogenLogFactor, probe.IsOnlineNitrogen ? probe.Misfit.LogFactor : 0);
        }

        _usualLogFactor.Add(NitrogenLogFactor, days, UsualMemoryDays);
        var mismatch = filter.Reading(filter.Equations.SquaredMismatch) / Math.Pow(Math.Log(PoorRatio), 2);
        var logFactor = double.Lerp(MeanLogFactor(), NitrogenLogFactor, 0.5);
        var misfit = Math.Pow(logFactor / PoorLogFactor, 2);
        _isMostlyMisfit = misfit > mismatch;
        Percent = FullPercent * Math.Pow(PoorPercent / FullPercent, mismatch + misfit);
        IsPoor = Percent < PoorPercent + (IsPoor ? HysteresisPercent : 0);
        var usual = _usualLogFactor.Value;
        filter.Inputs[filter.Equations.Misfit.Index] = (MostWidening * usual / (usual + LooseLogFactor)) + mismatch;
    }

    public void Persist(StateArchive archive)
    {
        _usualLogFactor = archive.Keep("usual", _usualLogFactor);
        IsPoor = archive.Keep("poor", IsPoor);
    }

    private double MeanLogFactor()
    {
        var sum = 0.0;
        var count = 0;
        foreach (var probe in probes)
        {
            if (probe.ShowsKinetics)
            {
                sum += probe.Misfit.LogFactor;
                count++;
            }
        }

        return sum / Math.Max(1, count);
    }
}
