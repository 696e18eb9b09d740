using MathNet.Numerics.Statistics;
using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;
using static System.TimeSpan;
using static SoftSensor.Monitoring.Thresholds.CapacityThresholds;

namespace SoftSensor.Monitoring.Diagnosis;

/// <summary>Warns days ahead that a falling nitrification capacity will let the daily peak of ammonium pass its limit.</summary>
internal sealed class CapacityWatch(ITickResult line, Alarm alarm)
{
    // Stands for the days left while the peaks to come stay just under the limit.
    private const int Unforeseen = 2 * HorizonDays;

    private readonly CapacityOutlook _outlook = new(line);
    private readonly HourlyRecord _highestMgL = new(PeakDays * HoursPerDay);
    private readonly int _ammonium = line.Equations.Tanks[^1].StateOf(Quantity.NH4).Index;
    private readonly double _limitMgL = LimitOf(line.Equations.Line);
    private double _daysSinceCheck;
    private int _contraryChecks;
    private bool _isLow;
    private double _levelMgL;
    private DateTime _breakthroughUtc;
    private DateTime _sinceUtc;

    private long Hour => line.Signals.NowUtc.Ticks / TicksPerHour;

    private double LastPeakMgL => _highestMgL.Highest(Hour - HoursPerDay + 1, Hour);

    public void Update(bool isPlanned)
    {
        if (!line.IsSettling && !line.Signals.IsSilent)
        {
            _outlook.Add(line.Days);
            _daysSinceCheck += line.Days;
        }

        if (!line.IsSettling && !line.IsUpset)
        {
            _highestMgL.Set(Hour, double.MaxNumber(_highestMgL[Hour], line.Filter.Mean[_ammonium]));
        }

        var canJudge = line is { IsUpset: false, Signals.IsSilent: false } && line.Flows.SewageShare > DrySewageShare;
        if (_daysSinceCheck >= CheckEveryDays && line.AgeDays >= FirstDays && canJudge)
        {
            _daysSinceCheck = 0;
            Check();
        }

        if (_isLow && alarm.Hold())
        {
            alarm.Say(Describe(isPlanned));
        }
    }

    public void Persist(StateArchive archive)
    {
        _outlook.Persist(archive);
        _highestMgL.Persist(archive.Under("highest"));
        _daysSinceCheck = archive.Keep("daysSinceCheck", _daysSinceCheck);
        _contraryChecks = archive.Keep("contraryChecks", _contraryChecks);
        _isLow = archive.Keep("low", _isLow);
        _levelMgL = archive.Keep("level", _levelMgL);
        _breakthroughUtc = archive.Keep("breakthrough", _breakthroughUtc);
        _sinceUtc = archive.Keep("since", _sinceUtc);
    }

    /// <summary>The high limit on the last tank's ammonium, or else the effluent limit of the setpoints.</summary>
    private static double LimitOf(LineSettings line)
    {
        var estimate = $"{line.Tanks[^1].Name}.{Quantity.NH4}";
        var limits = line.Limits.Where(limit => limit.Estimate.Equals(estimate, StringComparison.OrdinalIgnoreCase));
        return limits.Min(limit => limit.High) ?? (line.Setpoints ?? new()).Nh4LimitMgL;
    }

    private void Check()
    {
        if (!_isLow)
        {
            var peaksMgL = Enumerable
                .Range(0, PeakDays)
                .Select(day => Hour - (day * HoursPerDay))
                .Select(last => _highestMgL.Highest(last - HoursPerDay + 1, last));
            var usualMgL = peaksMgL.Where(double.IsFinite).Median();
            _levelMgL = usualMgL > _limitMgL ? AboveLimitRatio * usualMgL : _limitMgL;
        }

        var daysLeft = DaysLeft();
        if (daysLeft is { } days)
        {
            _breakthroughUtc = line.Signals.NowUtc.AddDays(days);
        }

        _contraryChecks = daysLeft.HasValue == _isLow ? 0 : _contraryChecks + 1;
        if (_contraryChecks < AgreeingChecks * (_isLow ? 2 : 1))
        {
            return;
        }

        _contraryChecks = 0;
        _isLow = !_isLow;
        _sinceUtc = line.Signals.NowUtc;
        if (!_isLow)
        {
            alarm.Ends(
                $"Nitrification capacity is no longer expected to fall short of the peaks to come. The last day's peak of ammonium was {LastPeakMgL:0.0} mg/L."
            );
        }
    }

    /// <summary>Null if no breakthrough is in sight.</summary>
    private int? DaysLeft()
    {
        if (line.Fit.IsPoor || !line.Equations.ShowsLoad || !(_outlook.FallPerDay > LeastFallPerDay))
        {
            return null;
        }

        if (_isLow && LastPeakMgL > _levelMgL)
        {
            return 0;
        }

        var peaksMgL = _outlook.Run(_outlook.AsLately).ConvertAll(ahead => ahead.PeakMgL);
        var day = peaksMgL.FindIndex(peakMgL => peakMgL > _levelMgL);
        if (_isLow && day < 0 && peaksMgL.Exists(peakMgL => peakMgL > NearLimitShare * _levelMgL))
        {
            return Unforeseen;
        }

        var isWorsening =
            peaksMgL.Count > PeakDays
            && peaksMgL.Skip(PeakDays).Zip(peaksMgL, (later, sooner) => later - sooner).Average() > LeastPeakRiseMgL;
        return day >= 0 && (isWorsening || _isLow) ? day : null;
    }

    private FormattableString Describe(bool isPlanned)
    {
        var tank = line.Equations.Line.Tanks[^1].Name;
        var daysLeft = (int)Math.Ceiling((_breakthroughUtc - line.Signals.NowUtc).TotalDays);
        var when = (LastPeakMgL > _levelMgL, daysLeft) switch
        {
            (true, _) => "has already passed",
            (_, > HorizonDays) => "is expected to come close to",
            (_, <= 1) => "is expected within a day to pass",
            _ => $"is expected in about {daysLeft} days to pass",
        };
        var air = isPlanned ? "follow the offered setpoints" : "give more air";
        return $"Nitrification capacity is falling by {_outlook.FallPerDay:0 %} a day, and the daily peak of ammonium in {tank} {when} {_levelMgL:0.#} mg/L. This was first seen at {Alarm.Time(_sinceUtc)}. The water is at {_outlook.Celsius.Recent:0} °C, and {_outlook.WasteM3PerDay.Recent:F0} m³/d of sludge is wasted. Waste less, and {air}.";
    }
}
