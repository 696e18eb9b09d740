using SoftSensor.Estimation.Filters;
using SoftSensor.Estimation.Models;
using SoftSensor.LineModels.Parts;
using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Statistics;
using SoftSensor.Plant.Quantities;
using static SoftSensor.Monitoring.Thresholds.ReadingThresholds;

namespace SoftSensor.Monitoring.Probes;

/// <summary>One probe or laboratory series: decides what each of its readings is worth, and corrects the filter with it.</summary>
internal sealed class Probe(ProbeEquations equations, SignalChannel channel, StateVariable state) : IProbeStatus
{
    private readonly ProbeErrors _errors = equations.Target.Quantity.Probe().Errors;
    private readonly LowestReading _lowest = new(equations.Target.Quantity.Probe().Errors);
    private DateTime _lastUsedUtc;
    private RunningMean _residual;

    public ProbeEquations Equations => equations;

    public SignalChannel Channel => channel;

    public StateVariable State => state;

    public Quantity Quantity => equations.Target.Quantity;

    public bool IsLab => channel.Settings.Lab;

    public bool IsOnlineNitrogen => ShowsKinetics && Quantity.Probe().IsNutrient;

    public bool ShowsKinetics => !IsLab && equations.Target.Place == Place.Tank && Quantity.Probe().ShowsKinetics;

    public ProbeNoise Noise { get; } = new(equations.Target.Quantity);

    public StuckTest Stuck { get; } = new(equations.Target.Quantity);

    public SpikeTest Spikes { get; } = new();

    public RangeLimits Range { get; } = new();

    public Misfit Misfit { get; } = new(equations.Target.IsOfRiver ? LargestRiverMisfitLog : LargestTankMisfitLog);

    public bool IsLeftOut { get; private set; }

    public StuckRun? StuckAt => Stuck.IsStuck ? new(Stuck.Value, Stuck.RunDays, Stuck.LargestMoveMgL) : null;

    public double DaysSinceService => Stuck.DaysSinceService;

    public bool IsSpiking => Spikes.IsSpiking;

    public double NoiseMgL => Noise.StdDev;

    public bool ShowsZero => _lowest.MgL < _errors.LargestZeroMgL;

    public bool IsAtCeiling => Range.IsAtCeiling;

    public double CeilingMgL => Range.CeilingMgL;

    public double MeanResidual => _residual.Value;

    public Prediction Expected { get; private set; }

    public bool WasUsed { get; private set; }

    private LabErrors LabErrors => Quantity.Probe().LabErrorsAt(equations.Target.Place);

    private double HighestZeroMgL => _lowest.MgL + _errors.WanderMgL;

    public bool Measures(int tank, Quantity quantity) =>
        !IsLab && equations.Target.Tank == tank && Quantity == quantity;

    public bool IsBelieved(DateTime nowUtc) =>
        channel.IsCurrent(nowUtc)
        && !IsLeftOut
        && !Stuck.IsSuspect
        && !Stuck.IsStuck
        && channel.InvalidSinceUtc is null;

    public double ZeroMgL(ReadOnlySpan<double> mean) =>
        equations.Zero is { } zero ? Math.Min(mean[zero.Index], HighestZeroMgL) : 0;

    /// <param name="filter">What to correct.</param>
    /// <param name="nowUtc">The tick's end.</param>
    /// <param name="learnMisfit">False during an upset.</param>
    /// <param name="isRepresentative">False while the water at the probe is known to differ from the tank's.</param>
    /// <param name="dueShare">How far this tick counts as one in which the quantity cannot stay run out, from 0 to 1.</param>
    public void Correct(
        IProbedFilter filter,
        DateTime nowUtc,
        bool learnMisfit,
        bool isRepresentative = true,
        double dueShare = 0
    )
    {
        BeginTick();
        if (IsLab)
        {
            foreach (var (sampledUtc, mgL) in channel.Results)
            {
                UseGrab(filter, mgL, nowUtc - sampledUtc + (channel.Settings.Composite ?? TimeSpan.Zero));
            }

            return;
        }

        var reading = channel.Standing(nowUtc);
        if (double.IsNaN(reading) || !isRepresentative)
        {
            return;
        }

        var days = Math.Clamp((nowUtc - _lastUsedUtc).TotalDays, ShortestGapDays, LongestGapDays);
        var wasPaused = days > PausedIntervals * channel.Interval.TotalDays;
        if (equations.HighestZero is { } highestZero)
        {
            _lowest.Add(reading, days);
            filter.SetInput(highestZero, HighestZeroMgL);
        }

        Expected = filter.Expect(equations.Measurement);
        _lastUsedUtc = nowUtc;
        Range.Add(reading, channel.IsLoggedOnChange ? Stuck.TypicalReadings : 1);
        var mayHaveJumped = Stuck.IsHeld || wasPaused;
        if (!Range.IsAtCeiling && !IsSound(reading, days, dueShare))
        {
            return;
        }

        if (mayHaveJumped || Spikes.HasLeapt)
        {
            AllowForCalibration(filter, reading);
        }

        var noiseVariance =
            Noise.StdDev * Noise.StdDev * equations.NoiseFactor * Math.Max(Stuck.UsualReadings, IndependentDays / days);
        var side = Range.Side;
        var isBeyondLimit = side * (Expected.Value - reading) > 0;
        _residual.Add(isBeyondLimit ? 0 : reading - Expected.Value, days, ResidualMemoryDays);
        if (IsLeftOut)
        {
            return;
        }

        var stdDevs = 0.0;
        if (side == 0 || Range.IsOldNews)
        {
            stdDevs = isBeyondLimit ? 0 : Use(filter, equations.Measurement, reading, noiseVariance);
        }
        else if (RangeLimits.Equivalent(reading, side, Expected, noiseVariance) is var (equivalent, equivalentVariance))
        {
            stdDevs = Use(filter, equations.Measurement, equivalent, equivalentVariance);
        }

        if (learnMisfit && double.IsFinite(stdDevs))
        {
            Misfit.Add(stdDevs, days);
        }
    }

    public void BeginTick() => WasUsed = false;

    /// <summary>Holds a laboratory's grab sample against the present estimate.</summary>
    public void UseGrab(IProbedFilter filter, double mgL, TimeSpan age)
    {
        Expected = filter.Expect(equations.Measurement);
        Use(filter, equations.Measurement, mgL, LabErrors.Variance(Math.Max(mgL, Expected.Value), age));
    }

    /// <summary>Holds a laboratory result against the estimate for its own time, of which some hours are on record.</summary>
    public void UsePast(IProbedFilter filter, double mgL, double estimatedMgL, TimeSpan age, double knownHours)
    {
        var measurement = equations.RecentMean!.Value;
        Expected = filter.Expect(measurement);
        var variance = LabErrors.VarianceOfPast(Math.Max(mgL, estimatedMgL), age, knownHours);
        Use(filter, measurement, Expected.Value + mgL - estimatedMgL, variance);
        Expected = Expected with { Value = estimatedMgL };
    }

    /// <summary>The mean residual starts from the offset that has just been found.</summary>
    public void LeaveOut(double offsetMgL)
    {
        IsLeftOut = true;
        _residual = new RunningMean(offsetMgL, ResidualMemoryDays);
    }

    public void TakeBack() => IsLeftOut = false;

    /// <param name="archive">The probe's own part.</param>
    /// <param name="withFilter">Whether what it learned from the filter's estimates applies, as well as what its readings alone showed.</param>
    public void Persist(StateArchive archive, bool withFilter)
    {
        _lastUsedUtc = archive.Keep("lastUsed", _lastUsedUtc);
        Noise.Persist(archive.Under("noise"));
        Stuck.Persist(archive.Under("stuck"));
        Spikes.Persist(archive.Under("spikes"));
        _lowest.Persist(archive.Under("lowest"));
        Range.Persist(archive.Under("range"));
        if (withFilter)
        {
            _residual = archive.Keep("residual", _residual);
            IsLeftOut = archive.Keep("offset", IsLeftOut);
            Misfit.Persist(archive.Under("misfit"));
        }
    }

    /// <summary>
    /// No tank's ammonium, nitrate or phosphate leaps. A leap, or a change across a pause, of a size that a calibration could give
    /// is put down to the probe. A larger one is left to diagnosis.
    /// </summary>
    private void AllowForCalibration(IProbedFilter filter, double reading)
    {
        if (
            equations is not { Target.Place: Place.Tank, Zero: { } zero, Wander: { } wander }
            || !Quantity.Probe().IsNutrient
            || channel.Interval > LongestIntervalForLeaps
        )
        {
            return;
        }

        var gainVariance = 2 * Math.Pow(_errors.Gain * reading, 2);
        var zeroVariance = 2 * _errors.ZeroMgL * _errors.ZeroMgL;
        var squaredResidual = Math.Pow(reading - Expected.Value, 2);
        var isSurprise =
            squaredResidual > JumpStdDevs * JumpStdDevs * (Expected.Variance + (Noise.StdDev * Noise.StdDev));
        if (isSurprise && squaredResidual < JumpStdDevs * JumpStdDevs * (gainVariance + zeroVariance))
        {
            filter.AddVariance(zero, zeroVariance / 2);
            filter.AddVariance(wander, gainVariance + (zeroVariance / 2));
            Expected = filter.Expect(equations.Measurement);
        }
    }

    /// <summary>Whether the reading is neither stuck, nor held during cleaning, nor a spike.</summary>
    private bool IsSound(double reading, double days, double dueShare)
    {
        Stuck.FollowPace(channel.IsLoggedOnChange);
        Stuck.Add(reading, days, Expected, Noise.StdDev, dueShare);
        var stdDevs = (reading - Expected.Value) / Math.Sqrt(Expected.Variance + (Noise.StdDev * Noise.StdDev));
        if (Stuck.IsOverlong || Stuck.IsStuck || Stuck.IsHeld || Spikes.HoldsBack(reading, days, stdDevs, Noise.StdDev))
        {
            return false;
        }

        if (!Stuck.IsRepeat)
        {
            Noise.Add(reading);
        }

        return true;
    }

    /// <summary>Returns the innovation in standard deviations. Beyond a few of them, a reading pulls no harder (Huber's rule).</summary>
    private double Use(IProbedFilter filter, int measurement, double reading, double noiseVariance)
    {
        var stdDevs = (reading - Expected.Value) / Math.Sqrt(Expected.Variance + noiseVariance);
        var widening = Math.Max(1, Math.Abs(stdDevs) / HuberStdDevs);
        filter.Correct(measurement, reading, ((Expected.Variance + noiseVariance) * widening) - Expected.Variance);
        WasUsed = true;
        return stdDevs;
    }
}
