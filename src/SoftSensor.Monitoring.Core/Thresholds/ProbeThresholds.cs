using static System.TimeSpan;

namespace SoftSensor.Monitoring.Thresholds;

/// <summary>What one reading is worth.</summary>
internal static class ReadingThresholds
{
    /// <summary>A sound reading is this far off once in 16,000. Beyond it, a reading pulls no harder.</summary>
    public const double HuberStdDevs = 4;

    /// <summary>Readings closer together share their noise, through the transmitter's own damping.</summary>
    public const double IndependentDays = 30.0 / SecondsPerDay;

    /// <summary>The shortest step.</summary>
    public const double ShortestGapDays = 1.0 / SecondsPerDay;

    /// <summary>However long a probe was away, one reading stands for no more than this.</summary>
    public const double LongestGapDays = 1.0 / HoursPerDay;

    /// <summary>A gap of this many intervals is a pause, in which the probe may have been serviced.</summary>
    public const double PausedIntervals = 2;

    /// <summary>About one cycle of aeration, over which the model's own errors cancel.</summary>
    public const double ResidualMemoryDays = 2.0 / HoursPerDay;

    /// <summary>The usual bound, both on a surprise and on what a calibration can move.</summary>
    public const double JumpStdDevs = 3;

    /// <summary>Between sparser readings the tank itself may move as far as a calibration does.</summary>
    public static readonly TimeSpan LongestIntervalForLeaps = FromMinutes(3);

    /// <summary>More freedom than this leaves nothing of the model.</summary>
    public const double LargestTankMisfitLog = 8;

    /// <summary>A river may take a spill that no model knows of.</summary>
    public const double LargestRiverMisfitLog = 12;
}

/// <summary>How a probe's noise is learned.</summary>
internal static class NoiseThresholds
{
    /// <summary>Gives the noise to a few per cent.</summary>
    public const double MemoryReadings = 1000;

    /// <summary>The usual noise of the probe's kind is soon outweighed.</summary>
    public const double PriorReadings = 8;

    /// <summary>A larger second difference is a real change or a spike.</summary>
    public const double ClipStdDevs = 3.5;

    /// <summary>Nearer to zero, many probes cut their noise off.</summary>
    public const double LowestStdDevs = 2.5;

    /// <summary>Of white noise with unit variance: 1 + 4 + 1.</summary>
    public const double SecondDifferenceVariance = 6;
}

/// <summary>How low a probe has lately read.</summary>
internal static class ZeroThresholds
{
    /// <summary>Longer than noise lasts, and shorter than an anoxic phase.</summary>
    public const double SmoothingDays = 10.0 / MinutesPerDay;

    /// <summary>It forgets about as fast as a zero can move.</summary>
    public const double ForgettingDays = 3;
}

/// <summary>How the freedom grows that the filter needs to follow a probe.</summary>
internal static class MisfitThresholds
{
    /// <summary>Errors of the model last this long, and noise does not.</summary>
    public const double SmoothingDays = 20.0 / MinutesPerDay;

    /// <summary>White innovations give 1, so the freedom falls back on a plant that fits.</summary>
    public const double Tolerated = 1.5;

    /// <summary>Slow enough that the first hour of an upset is not absorbed.</summary>
    public const double GainPerDay = 1;

    /// <summary>A new filter is far from linear, so it starts out distrusting its model.</summary>
    public const double FirstLog = 4;

    /// <summary>A new filter finds out within hours whether it should.</summary>
    public const double FirstExtraGainPerDay = 6;

    /// <summary>The time that a filter takes to settle.</summary>
    public const double ExtraGainDays = 1;

    /// <summary>One wild reading counts as no more than this.</summary>
    public const double LargestStdDevs = 5;

    /// <summary>Bounds the growth to about ten times its usual fall.</summary>
    public const double LargestSquare = 12;

    /// <summary>A reading after a gap stands for no more than this.</summary>
    public const double LongestGapDays = 0.05;
}

/// <summary>How the ends of a probe's range are recognised.</summary>
internal static class RangeThresholds
{
    /// <summary>A 4–20 mA loop shows its full scale to about this share.</summary>
    public const double FullScaleTolerance = 0.01;

    /// <summary>A reading this far above the ceiling shows that it was none.</summary>
    public const double BeyondCeiling = 3 * FullScaleTolerance;

    /// <summary>A noisy probe does not give the same round number three times.</summary>
    public const int RepeatsAtCeiling = 2;

    /// <summary>The leading digits of the ranges that transmitters are set to.</summary>
    public static readonly double[] FullScales = [1, 2, 2.5, 3, 4, 5, 10];

    /// <summary>No probe for a treatment plant has a smaller range, and a controller may well hold a DO of 2.</summary>
    public const double SmallestCeilingMgL = 4.5;

    /// <summary>Further from the limit than this, the truncation changes nothing.</summary>
    public const double CertainStdDevs = 3;

    /// <summary>Noise about a limit seldom gives a longer run.</summary>
    public const int IndependentRepeats = 3;
}

/// <summary>How a single wild reading is told from a leap.</summary>
internal static class SpikeThresholds
{
    /// <summary>Noise gets this far once in a million readings.</summary>
    public const double LeapStdDevs = 5;

    /// <summary>The next reading bears a leap out if it stays at least this far along it.</summary>
    public const double LeastConfirmingShare = 0.5;

    /// <summary>Further still, it is a new leap.</summary>
    public const double MostConfirmingShare = 4;

    /// <summary>It was a spike if the next reading is back within this share of the leap.</summary>
    public const double ReturningShare = 0.3;

    /// <summary>Two hours of readings at one a minute.</summary>
    public const double MemoryReadings = 120;

    /// <summary>Fewer in that time do no harm, and are not worth a walk to the probe.</summary>
    public const double SpikesForAlarm = 4;

    /// <summary>Spikes come in bursts, so the alarm waits this long to clear.</summary>
    public const double QuietDays = 0.25;
}

/// <summary>How a run of identical readings is judged.</summary>
internal static class StuckThresholds
{
    /// <summary>Enough runs to see the rare long ones.</summary>
    public const double MemoryRuns = 200;

    /// <summary>A probe whose values last fewer readings than this has neither a deadband nor a coarse resolution.</summary>
    public const double RarelyRepeating = 1.2;

    /// <summary>Until then, nothing is known of how the probe repeats.</summary>
    public const double FewestRuns = 30;

    /// <summary>A run of this many typical ones is rare enough to leave out.</summary>
    public const double OverlongRuns = 2;

    /// <summary>A run of this many typical ones is too rare to be chance.</summary>
    public const double StuckRuns = 4;

    /// <summary>Even a probe that never repeats may hold for a few readings.</summary>
    public const double StuckExtraReadings = 3;

    /// <summary>Longer than any hold while cleaning.</summary>
    public const double ShortestDays = 20.0 / MinutesPerDay;

    /// <summary>The estimate has moved by more than one of the probe's usual steps.</summary>
    public const double SuspectSteps = 1.5;

    /// <summary>The estimate has moved so far that a live probe must have followed.</summary>
    public const double StuckSteps = 3;

    /// <summary>Within this much noise of zero, a probe may cut its readings off.</summary>
    public const double NearZeroStdDevs = 2;

    /// <summary>However noisy the probe, a concentration above this has not run out.</summary>
    public const double MostNearZeroMgL = 0.3;

    /// <summary>A controller may hold DO within a deadband for this long, whatever the model expects.</summary>
    public const double ControlledDays = 3.0 / HoursPerDay;

    /// <summary>A probe's delay and its cut-off at zero hide a rise for less.</summary>
    public const double LeastDueDays = 30.0 / MinutesPerDay;

    /// <summary>Against the longest that this probe has stayed run out when it should have risen.</summary>
    public const double UsualDueRatio = 1.5;

    /// <summary>Long enough to hold a few weekends.</summary>
    public const double RunOutMemoryDays = 30;

    /// <summary>Denitrification inside the flocs can hide a smaller rise.</summary>
    public const double RunOutRiseMgL = 1;

    /// <summary>In a tank that does not cycle, a shock load can keep nitrate at zero for hours.</summary>
    public const double SteadyDueShare = 0.125;

    /// <summary>A run of this many typical ones needs only a small move of the estimate.</summary>
    public const double SurelyStuckRuns = 10;

    /// <summary>Four equal readings, which a live probe gives only if its resolution is coarse.</summary>
    public const double ShortestHoldDays = 2.5 / MinutesPerDay;

    /// <summary>A probe that cleans itself does so at least daily.</summary>
    public const double CleanedWithinDays = 2;

    /// <summary>A calibration takes half an hour, and a cleaning may run into it.</summary>
    public const double CalibrationDays = 40.0 / MinutesPerDay;

    /// <summary>A longer hold is not learned as usual, even if it ends by itself.</summary>
    public const double LongestServiceDays = 1.5 / HoursPerDay;

    /// <summary>Several calibrations.</summary>
    public const double HoldMemoryDays = 120;
}

/// <summary>How a laboratory result is held against the estimates.</summary>
internal static class LabThresholds
{
    /// <summary>A grab sample that is no older still describes the tank.</summary>
    public static readonly TimeSpan FreshFor = FromMinutes(20);

    /// <summary>Estimates are on record by the hour.</summary>
    public static readonly TimeSpan AroundGrab = FromMinutes(30);

    /// <summary>The longest composite, and as long again for the laboratory to answer.</summary>
    public const int RecordedHours = 14 * HoursPerDay;

    /// <summary>Two weeks of a usual laboratory. Each costs a column beside the covariance.</summary>
    public const int WithdrawableResults = 16;
}
