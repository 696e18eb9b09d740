using static System.TimeSpan;

namespace SoftSensor.Monitoring.Thresholds;

/// <summary>When a probe has jumped, or a DO probe has drifted.</summary>
internal static class OffsetThresholds
{
    /// <summary>Three times the accuracy that makers give for an ion-selective probe.</summary>
    public const double SmallestMgL = 1.5;

    /// <summary>A drift competes long before it is worth an alarm, or its first hours would be taken for an upset.</summary>
    public const double SmallestDriftMgL = 0.1;

    /// <summary>A smaller jump is a calibration.</summary>
    public const double SmallestJumpMgL = 1;

    /// <summary>About the usual change of a nitrate probe's zero at a calibration.</summary>
    public const double SmallestCalibrationMgL = 0.25;

    /// <summary>A probe's whole range.</summary>
    public const double LargestJumpMgL = 30;

    /// <summary>A probe that is this near is taken back.</summary>
    public const double AgreeingMgL = 0.3;

    /// <summary>Two calibrations differ by 1.4 standard deviations, and a plant sees hundreds of them.</summary>
    public const double OrdinaryStdDevs = 7;

    /// <summary>Anything faster is a jump.</summary>
    public const double FastestDriftMgLPerDay = 8;

    /// <summary>The onsets then cover more than a day.</summary>
    public const double DriftSpacingDays = 4.0 / HoursPerDay;

    /// <summary>Half of a probe's response time.</summary>
    public const double JumpSpacingDays = 5.0 / MinutesPerDay;

    /// <summary>The estimate needs this long to forget the probe.</summary>
    public const double ShortestOutDays = 0.25;

    /// <summary>By then the estimate has wandered too far to be the judge, and the probe has had its chance to be serviced.</summary>
    public const double LongestOutDays = 7;

    /// <summary>Less than this changes little in a tank that is run at 2 mg/L.</summary>
    public const double SmallestOxygenMgL = 0.75;
}

/// <summary>When an NH4 or NO3 probe has drifted.</summary>
internal static class BaselineThresholds
{
    /// <summary>Each day of the week counts once.</summary>
    public const int UsualDays = 7;

    /// <summary>The fewest that have a median which one odd day cannot move.</summary>
    public const int FewestDays = 3;

    /// <summary>Longer than the day's peak, which lifts the lowest readings too.</summary>
    public const int WindowHours = 6;

    /// <summary>Of the window. A cleaning may take the rest.</summary>
    public const int FewestHours = 4;

    /// <summary>Evens out a cycle of aeration in the filter's estimate.</summary>
    public const int ZeroHours = 3;

    /// <summary>Longer than noise lasts, and shorter than a phase.</summary>
    public const double SmoothingDays = 10.0 / MinutesPerDay;

    /// <summary>The accuracy that makers give for an ion-selective probe.</summary>
    public const double RiseMgL = 0.5;

    /// <summary>A fall may be the end of a rise that went unnamed, so it takes twice as much.</summary>
    public const double FallFactor = 2;

    /// <summary>From this share of a rise on, the probe is no witness to a slow nitrification.</summary>
    public const double SuspectShare = 0.5;

    /// <summary>With this much less or more oxygen than usual, the lowest readings move of themselves.</summary>
    public const double AirRatio = 1.4;

    /// <summary>The filter may follow as little as a quarter of a drift with its zero.</summary>
    public const double WitnessRatio = 4;

    /// <summary>The lowest nitrate moves with the sewage's carbon, as no ammonium does.</summary>
    public const double NitrateFactor = 2.5;

    /// <summary>Ammonium and the kinetics take this long to come back from an upset.</summary>
    public const double CalmDays = 0.5;

    /// <summary>After a calibration, the usual readings take this long to be those of the new zero.</summary>
    public const double ServicedDays = 4;

    /// <summary>Two calibrations may differ by as much as a drift that is worth an alarm.</summary>
    public const double ServicedFactor = 2;

    /// <summary>The same for the nitrifiers and their temperature.</summary>
    public const double CapacityRatio = 1.15;

    /// <summary>In half a day: half of what the slowest drift of interest gives.</summary>
    public const double LeastGrowthMgL = 0.25;

    /// <summary>A probe whose zero wanders of itself must go this much further than it has on quiet days.</summary>
    public const double QuietFactor = 2;

    /// <summary>Twice the makers' accuracy is a fault on any plant.</summary>
    public const double MostRiseMgL = 1;
}

/// <summary>When an anoxic tank's nitrate is more than can have reached it.</summary>
internal static class BalanceThresholds
{
    /// <summary>Allows for the gains of both probes, and for nitrate that is higher at the recycle's intake.</summary>
    public const double DownstreamFactor = 1.3;

    /// <summary>Allows for their zeros, and for nitrate in the sewage.</summary>
    public const double MarginMgL = 3;

    /// <summary>The return sludge brings back the nitrate of some hours ago.</summary>
    public const double DownstreamMemoryDays = 0.5;

    /// <summary>Nitrifiers hardly work with less oxygen.</summary>
    public const double AnoxicMgL = 0.1;

    /// <summary>Longer than a cleaning.</summary>
    public const double BrokenDays = 30.0 / MinutesPerDay;
}

/// <summary>When an invalid signal is a fault.</summary>
internal static class SensorFaultThresholds
{
    /// <summary>A transmitter that restarts shows nonsense for less.</summary>
    public static readonly TimeSpan ImpossibleFor = FromMinutes(5);

    /// <summary>Cleaning and calibration mark a probe bad for a while, and are no fault.</summary>
    public static readonly TimeSpan BadFor = FromHours(2);

    /// <summary>A probe may top out at every daily peak.</summary>
    public static readonly TimeSpan CeilingNoticeEvery = FromDays(1);

    /// <summary>Longer than a hold while cleaning, which may fall on a round number.</summary>
    public static readonly TimeSpan CeilingFor = FromMinutes(30);
}
