using SoftSensor.Estimation.Filters;
using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Statistics;
using SoftSensor.Monitoring.Thresholds;
using SoftSensor.Plant.Quantities;
using static SoftSensor.Monitoring.Thresholds.StuckThresholds;

namespace SoftSensor.Monitoring.Probes;

/// <summary>
/// Watches runs of identical readings. Analysers and deadbands repeat a value as a matter of course, so a run counts only
/// against what is usual for the probe, and only if the estimate moves meanwhile. A concentration that has run out may stay
/// there, so such a run counts only for the time in which the process should have raised it.
/// </summary>
internal sealed class StuckTest(Quantity quantity)
{
    private readonly double _runOutMgL = quantity == Quantity.DO ? quantity.Probe().Errors.LargestZeroMgL : 0;
    private RunningMean _usualReadings = new(1);
    private RunningMean _usualSquaredReadings = new(1);
    private RunningMean _usualChange;
    private double _readings;
    private double _expectedAtStart;
    private double _dueDays;
    private double _usualDueDays;
    private bool _isLoggedOnChange;
    private double _daysSinceHold;
    private double _longestHoldDays;

    public double Value { get; private set; } = double.NaN;

    public double RunDays { get; private set; }

    /// <summary>How far the estimate has been from where it was at the run's start.</summary>
    public double LargestMoveMgL { get; private set; }

    public bool IsRepeat => _readings > 1;

    /// <summary>The reading repeats the last one, which this probe rarely does while it measures.</summary>
    public bool IsHeld => IsRepeat && Value != 0 && RepeatsRarely;

    /// <summary>The run is so long that its readings are better left out.</summary>
    public bool IsOverlong { get; private set; }

    /// <summary>The estimate has also begun to move away.</summary>
    public bool IsSuspect { get; private set; }

    public bool IsStuck { get; private set; }

    /// <summary>How many readings usually carry one value.</summary>
    public double UsualReadings => _usualReadings.Weight > 0 ? _usualReadings.Value : Math.Max(1, _readings / 2);

    /// <summary>The length of the run that a reading picked at random belongs to, which allows for rare long ones.</summary>
    public double TypicalReadings => _usualSquaredReadings.Value / _usualReadings.Value;

    /// <summary>Since the end of a hold that was long enough for a calibration.</summary>
    public double DaysSinceService { get; private set; } = double.PositiveInfinity;

    /// <summary>A transmitter that holds its output while it is cleaned does so for longer while it is calibrated.</summary>
    private double LeastStuckDays =>
        Math.Max(_daysSinceHold < CleanedWithinDays ? CalibrationDays : ShortestDays, UsualDueRatio * _longestHoldDays);

    private bool RepeatsRarely => UsualReadings < RarelyRepeating;

    /// <summary>A log of changes shows its repeats only once it is known as one, so what was learned before says nothing.</summary>
    public void FollowPace(bool isLoggedOnChange)
    {
        if (isLoggedOnChange && !_isLoggedOnChange)
        {
            _usualReadings = new(1);
            _usualSquaredReadings = new(1);
        }

        _isLoggedOnChange = isLoggedOnChange;
    }

    /// <summary>Call when the filter starts afresh, which moves its estimate for no reason in the tank.</summary>
    public void ForgetEstimate() => _expectedAtStart = double.NaN;

    /// <param name="reading">In mg/L.</param>
    /// <param name="days">Since the last reading.</param>
    /// <param name="expected">What the filter expects it to be.</param>
    /// <param name="noiseMgL">The probe's noise.</param>
    /// <param name="dueShare">How far this time counts as one in which the quantity cannot stay run out, from 0 to 1.</param>
    public void Add(double reading, double days, Prediction expected, double noiseMgL, double dueShare)
    {
        _usualDueDays *= 1 - (days / RunOutMemoryDays);
        _longestHoldDays *= 1 - (days / HoldMemoryDays);
        _daysSinceHold += days;
        DaysSinceService += days;
        // A historian's periodic record shows where, within its deadband, the probe stuck.
        var isWithinDeadband = IsStuck && _isLoggedOnChange && Math.Abs(reading - Value) < _usualChange.Value;
        if (reading != Value && !isWithinDeadband)
        {
            StartRun(reading, expected, noiseMgL);
            return;
        }

        _readings++;
        RunDays += days;
        _dueDays += dueShare * days;
        if (double.IsNaN(_expectedAtStart))
        {
            _expectedAtStart = expected.Value;
        }

        var moveMgL = expected.Value - _expectedAtStart;
        LargestMoveMgL = Math.Max(LargestMoveMgL, Math.Abs(moveMgL));
        if (HasRunOut(noiseMgL))
        {
            JudgeRunOut(riseMgL: expected.Value - Value);
        }
        else
        {
            // Where repeats are usual, a vague estimate that moves proves nothing.
            var vaguenessMgL = RepeatsRarely ? 0 : Math.Sqrt(expected.Variance);
            Judge(steps: Math.Abs(moveMgL) / Math.Max(Math.Max(noiseMgL, _usualChange.Value), vaguenessMgL));
        }
    }

    public void Persist(StateArchive archive)
    {
        _usualReadings = archive.Keep("usual", _usualReadings);
        _usualSquaredReadings = archive.Keep("usualSquared", _usualSquaredReadings);
        _usualChange = archive.Keep("usualChange", _usualChange);
        _readings = archive.Keep("readings", _readings);
        _expectedAtStart = archive.Keep("expected", _expectedAtStart);
        _dueDays = archive.Keep("dueDays", _dueDays);
        _usualDueDays = archive.Keep("usualDueDays", _usualDueDays);
        _daysSinceHold = archive.Keep("sinceHold", _daysSinceHold);
        _longestHoldDays = archive.Keep("longestHold", _longestHoldDays);
        DaysSinceService = archive.Keep("sinceService", DaysSinceService);
        _isLoggedOnChange = archive.Keep("onChange", _isLoggedOnChange);
        Value = archive.Keep("value", Value);
        RunDays = archive.Keep("days", RunDays);
        LargestMoveMgL = archive.Keep("largestMove", LargestMoveMgL);
        IsStuck = archive.Keep("stuck", IsStuck);
        IsSuspect = archive.Keep("suspect", IsSuspect);
    }

    private bool HasRunOut(double noiseMgL) =>
        Value < Math.Max(_runOutMgL, Math.Min(NearZeroStdDevs * noiseMgL, MostNearZeroMgL));

    private void StartRun(double reading, Prediction expected, double noiseMgL)
    {
        LearnHolds(reading, noiseMgL);
        if (HasRunOut(noiseMgL) && !IsStuck)
        {
            _usualDueDays = Math.Max(_usualDueDays, _dueDays);
        }
        else if (!double.IsNaN(Value) && !IsStuck)
        {
            _usualReadings.Add(_readings, 1, MemoryRuns);
            _usualSquaredReadings.Add(_readings * _readings, 1, MemoryRuns);
            _usualChange.Add(Math.Abs(reading - Value), 1, MemoryRuns);
        }

        Value = reading;
        _readings = 1;
        RunDays = 0;
        _dueDays = 0;
        _expectedAtStart = expected.Value;
        LargestMoveMgL = 0;
        IsOverlong = false;
        IsSuspect = false;
        IsStuck = false;
    }

    /// <summary>Call when a run has ended by itself.</summary>
    private void LearnHolds(double reading, double noiseMgL)
    {
        if (RunDays is >= ShortestHoldDays and <= LongestServiceDays && !HasRunOut(noiseMgL))
        {
            _daysSinceHold = 0;
        }

        // A hold that began while the quantity had run out shows only by the leap at its end.
        var hasLeapt =
            Math.Abs(reading - Value) > ReadingThresholds.JumpStdDevs * Math.Max(noiseMgL, _usualChange.Value);
        if ((IsOverlong || hasLeapt) && RunDays >= ShortestDays && !_isLoggedOnChange)
        {
            DaysSinceService = 0;
        }

        if (IsStuck && RunDays <= LongestServiceDays)
        {
            _longestHoldDays = Math.Max(_longestHoldDays, RunDays);
        }
    }

    /// <param name="steps">How far the estimate has moved, in the probe's usual steps.</param>
    private void Judge(double steps)
    {
        var typical = TypicalReadings;
        var isHeldByController =
            quantity == Quantity.DO && (_isLoggedOnChange || !RepeatsRarely) && RunDays < ControlledDays;
        IsOverlong = _usualReadings.Weight >= FewestRuns && _readings > 1 + (OverlongRuns * typical);
        IsSuspect |= IsOverlong && steps > SuspectSteps && !isHeldByController;
        var runs = (_readings - StuckExtraReadings) / typical;
        IsStuck |= IsSuspect && RunDays >= LeastStuckDays && runs > (steps > StuckSteps ? StuckRuns : SurelyStuckRuns);
    }

    private void JudgeRunOut(double riseMgL)
    {
        // A live probe that is not cut off at zero shows its noise.
        var rareDays = Math.Max(LeastDueDays, UsualDueRatio * _usualDueDays);
        var leastDays = IsHeld ? ShortestDays / 2 : rareDays;
        IsOverlong = _usualReadings.Weight >= FewestRuns && _dueDays >= leastDays;
        IsSuspect |= IsOverlong && riseMgL > RunOutRiseMgL / 2;
        IsStuck |= IsSuspect && RunDays >= LeastStuckDays && riseMgL > RunOutRiseMgL;
    }
}
