using static System.TimeSpan;

namespace SoftSensor.Monitoring.Thresholds;

/// <summary>What is assumed of flows that no signal gives.</summary>
internal static class FlowThresholds
{
    /// <summary>A whole week, so that the weekend has its share.</summary>
    public const double MemoryDays = 7;

    /// <summary>The first reading counts, though no time has passed.</summary>
    public const double ShortestWeightDays = 1e-6;

    /// <summary>Usual for a plant that nitrifies.</summary>
    public const double AssumedSludgeAgeDays = 12;

    /// <summary>Usual for a plant that nitrifies and denitrifies.</summary>
    public const double AssumedRetentionDays = 0.75;

    /// <summary>The usual design.</summary>
    public const double AssumedRecyclePerInfluent = 3;

    /// <summary>The middle of the range of sewage in a temperate climate.</summary>
    public const double AssumedCelsius = 16.5;

    /// <summary>No plant holds its water for fifty days.</summary>
    public const double LeastInfluentPerVolume = 0.02;

    /// <summary>Further from the assumed wasting, one reading is of a pump that runs in bursts.</summary>
    public const double PlausibleWasteRatio = 3;

    /// <summary>About 1.7 times the dry-weather flow.</summary>
    public const double StormWetness = 0.5;
}

/// <summary>How rain is told from the daily pattern of flow.</summary>
internal static class DryWeatherThresholds
{
    /// <summary>Half hours resolve the morning peak.</summary>
    public const int Slots = 48;

    /// <summary>Longer than a wet spell.</summary>
    public const double MemoryDays = 10;

    /// <summary>Pumps and weekdays move the flow this far from its pattern without any rain.</summary>
    public const double DryRatio = 1.3;

    /// <summary>From here on, all the extra flow is rain.</summary>
    public const double WetRatio = 1.7;

    /// <summary>No plant takes more, so it is a pump's start against an empty slot.</summary>
    public const double LargestRatio = 10;

    /// <summary>Evens out the cycle of the inlet pumps.</summary>
    public const double RatioMemoryDays = 15.0 / MinutesPerDay;

    /// <summary>Storm basins empty for hours after the rain.</summary>
    public const double WetnessMemoryDays = 3.0 / HoursPerDay;

    /// <summary>The pumps cycle differently by day and by night.</summary>
    public const double PumpMemoryDays = 1;

    /// <summary>A flow that switches between two levels seldom gets further from its mean.</summary>
    public const double PumpStdDevs = 2.5;

    /// <summary>Runoff itself brings a little.</summary>
    public const double LeastFlushShare = 0.15;

    /// <summary>A pump may be taken out, and one wild reading must not count for ever.</summary>
    public const double HighestFlowMemoryDays = 365;

    /// <summary>Of the highest flow. Pumps deliver a little more or less with the level in their well.</summary>
    public const double AtLimitShare = 0.85;
}

/// <summary>How a tank's air becomes the model's input.</summary>
internal static class AirThresholds
{
    /// <summary>Less oxygen than this no longer holds denitrification back.</summary>
    public const double UsedUpMgL = 0.02;

    /// <summary>A probe that shows this much outweighs a tag that says the air is off.</summary>
    public const double PlainOxygenMgL = 1;

    /// <summary>In mg/L. Even a starved sludge uses 5 an hour.</summary>
    public const double EndogenousUptakePerDay = 120;

    /// <summary>Oxygen comes back into the filter at a well-known zero.</summary>
    public const double InitialOxygenVariance = 0.03 * 0.03;

    /// <summary>How far a tank's DO is from its usual level, as a share.</summary>
    public const double GuessedOxygenSpread = 0.25;

    /// <summary>The model's hold on DO settles this far below its target.</summary>
    public const double HoldingMarginMgL = 0.05;

    /// <summary>How far DO has moved by the time that it shows a switch.</summary>
    public const double LateSwitchMgL = 0.3;

    /// <summary>Of an air meter, over a minute.</summary>
    public const double MeterNoise = 0.02;

    /// <summary>Bounds the meter's noise in a tick of no length.</summary>
    public const double ShortestTickDays = 1e-5;

    /// <summary>A blower under DO control moves by 15 % a minute. With less, its moves would be taken for uptake.</summary>
    public const double BlowerNoisePerDay = 30;

    /// <summary>An unmetered blower may start at any speed.</summary>
    public const double BlowerStartVariance = 0.5;

    /// <summary>Between sparse readings the airflow strays from the last one, by 2 % a minute.</summary>
    public const double UnseenSwingPerDay = 30;

    /// <summary>It cannot stray beyond the blower's range.</summary>
    public const double LargestUnseenSwing = 0.7;

    /// <summary>Saturation less a usual DO.</summary>
    public const double UsualDeficitMgL = 7;

    /// <summary>With readings every minute, the time of a switch is known well enough.</summary>
    public static readonly TimeSpan LongestExactInterval = FromMinutes(1.5);

    /// <summary>A usual transfer, until the start-up run gives this tank's.</summary>
    public const double FirstKlaPerDay = 100;

    /// <summary>About what the surface alone gives.</summary>
    public const double LeastKlaPerDay = 5;

    /// <summary>Beyond any diffuser.</summary>
    public const double MostKlaPerDay = 2000;

    /// <summary>Full air is needed at least once a month.</summary>
    public const double PeakMemoryDays = 30;

    /// <summary>Of the peak: a meter shows a little with the air off.</summary>
    public const double IntermittentOffShare = 0.03;

    /// <summary>Of the peak: a tank that is always aerated may be turned far down.</summary>
    public const double ContinuousOffShare = 0.01;

    /// <summary>More than a blower's turndown, so the first airflow was the meter's noise about zero.</summary>
    public const double FirstAirflowRatio = 8;

    /// <summary>Keeps a forecast from stalling at a switch.</summary>
    public const double ShortestPhaseAheadDays = 1.0 / MinutesPerDay;
}

/// <summary>How a tank's usual aeration is learned.</summary>
internal static class CycleThresholds
{
    /// <summary>A cycle that follows the load changes within hours.</summary>
    public const double MemoryCycles = 6;

    /// <summary>A whole daily pattern.</summary>
    public const double OxygenMemoryDays = 1;

    /// <summary>No blower is run for less, so it is a glitch of the signal.</summary>
    public const double ShortestPhaseDays = 5.0 / MinutesPerDay;

    /// <summary>One outage counts as no more than this many usual phases.</summary>
    public const double LongestPhaseRatio = 2;

    /// <summary>The textbook DO setpoint.</summary>
    public const double FirstOxygenMgL = 2;

    /// <summary>A usual timer setting.</summary>
    public const double FirstPhaseDays = 1.0 / HoursPerDay;
}

/// <summary>How DO alone shows whether the air is on.</summary>
internal static class OxygenSwitchThresholds
{
    /// <summary>Noise gets this far above the lowest reading about once a week.</summary>
    public const double RiseStdDevs = 4.5;

    /// <summary>A plant may be run at 0.4 mg/L.</summary>
    public const double LeastRiseMgL = 0.15;

    /// <summary>With sparse readings the cycle itself passes for noise.</summary>
    public const double MostRiseMgL = 0.5;

    /// <summary>Between sparse readings, DO may have risen this far before it fell.</summary>
    public const double LeastSparseFallMgL = 1;

    /// <summary>The test's reference, a little under halfway between a level DO and one that falls freely.</summary>
    public const double FallShareOfUptake = 0.4;

    /// <summary>A fall is believed a little sooner than a rise, since DO soon has no further to go.</summary>
    public const double OffMargins = 0.8;

    /// <summary>A tank with air does not read this low twice.</summary>
    public const double EmptyMgL = 0.08;

    /// <summary>Above this, oxygen is surely there.</summary>
    public const double PresentMargins = 2;
}
