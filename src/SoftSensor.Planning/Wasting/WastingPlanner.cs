using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Monitoring.Statistics;
using SoftSensor.Monitoring.Thresholds;
using SoftSensor.Planning.Operation;

namespace SoftSensor.Planning.Wasting;

/// <summary>Moves the setpoint for wasting once a day, gently, towards its <see cref="WastingTarget"/>.</summary>
internal sealed class WastingPlanner(
    ITickResult line,
    LineOperation operation,
    SetpointSettings settings,
    WasteSetpointSettings wasting
)
{
    // A day's setpoint waits this long for rain or an upset to pass.
    private const double LongestWaitDays = 3;

    // The share of the way to the outlook's answer that a day goes. One day's load and weather move that answer, and not the sludge.
    private const double DailyShare = 0.2;

    // Evens out a pump that rests at weekends.
    private const double UsualDays = 7;

    // A range of displays: the flow that gives the tanks a sludge age of ten days.
    private const double ShortSludgeAgeDays = 10;

    // A share of nothing is nothing, so a plant that wastes none starts from this sludge age.
    private const double LongestSludgeAgeDays = 500;

    private readonly WastingTarget _target = new(line, operation, settings, wasting);
    private readonly double _volumeM3 = line.Equations.Line.Tanks.Sum(tank => tank.VolumeM3);
    private RunningMean _usualM3PerDay;
    private RunningMean _sinceSetM3PerDay;
    private double _setpointM3PerDay = double.NaN;
    private bool _isPlanned;

    public VariableInfo Info =>
        new(
            $"{line.Equations.Line.Name}.WasteSludge.Flow.Setpoint",
            VariableRole.Setpoint,
            "m³/d",
            "Sludge to waste, as a daily mean",
            wasting.MaximumM3PerDay ?? (_volumeM3 / ShortSludgeAgeDays)
        );

    /// <summary>Null until wasting has been seen for a day, as a pump may run only once in it.</summary>
    public NamedValue? Offer =>
        double.IsNaN(_setpointM3PerDay) ? null : new(Info.Name, Info.Unit, Allowed(_setpointM3PerDay));

    private double ChangeShare => wasting.DailyChangePercent / 100;

    private double WasteM3PerDay => line.Filter.Inputs[line.Equations.Flows.WasteSludge.Index];

    public void Tick()
    {
        if (!operation.IsSeen)
        {
            return;
        }

        _usualM3PerDay.Add(WasteM3PerDay, line.Days, UsualDays);
        _sinceSetM3PerDay.Add(WasteM3PerDay, line.Days, UsualDays);
        if (!line.IsSettling)
        {
            _target.Add(line.Days);
        }
    }

    /// <param name="quality">That of the estimates. No probe shows wrong wasting in time, so they must be good.</param>
    public VariableValue Step(ValueQuality quality)
    {
        var isSound = quality == ValueQuality.Good && line.AgeDays >= CapacityThresholds.FirstDays;
        var isCalm = !line.IsUpset && line.Flows.SewageShare > CapacityThresholds.DrySewageShare;
        var canWait = _isPlanned && !(isSound && isCalm);
        if (_sinceSetM3PerDay.Weight >= (canWait ? LongestWaitDays : 1))
        {
            Set(isSound);
        }

        var nowM3PerDay = _usualM3PerDay.Weight > 0 ? _usualM3PerDay.Value : WasteM3PerDay;
        var shown = quality == ValueQuality.Good && !_isPlanned ? ValueQuality.Unconfirmed : quality;
        return new(Offer?.Value ?? Allowed(wasting.FallbackM3PerDay ?? nowM3PerDay), shown);
    }

    public void Persist(StateArchive archive, PlantChanges changes)
    {
        _usualM3PerDay = archive.Keep("usual", _usualM3PerDay);
        _sinceSetM3PerDay = archive.Keep("sinceSet", _sinceSetM3PerDay);
        _setpointM3PerDay = archive.Keep("setpoint", _setpointM3PerDay);
        if (changes.KeepsFilter)
        {
            _isPlanned = archive.Keep("planned", _isPlanned);
            _target.Persist(archive);
        }
    }

    private double Allowed(double m3PerDay) =>
        Math.Clamp(m3PerDay, wasting.MinimumM3PerDay, wasting.MaximumM3PerDay ?? double.PositiveInfinity);

    private void Set(bool isSound)
    {
        var beforeM3PerDay = double.IsNaN(_setpointM3PerDay) ? _usualM3PerDay.Value : _setpointM3PerDay;
        var (lowest, highest) = Reach(beforeM3PerDay, beforeM3PerDay);

        // It also stays within a day's change of what the plant does, or it would run away while it is not followed.
        var near = Reach(
            Math.Min(_sinceSetM3PerDay.Value, _usualM3PerDay.Value),
            Math.Max(_sinceSetM3PerDay.Value, _usualM3PerDay.Value)
        );
        var fromM3PerDay = Allowed(Math.Clamp(near.Lowest, lowest, highest));
        var toM3PerDay = Allowed(Math.Clamp(near.Highest, lowest, highest));
        var planned = isSound ? _target.Find(lowest, highest) : null;
        _isPlanned = planned is not null;
        var nextM3PerDay = planned is { } wanted
            ? double.Lerp(beforeM3PerDay, wanted, DailyShare)
            : wasting.FallbackM3PerDay ?? _usualM3PerDay.Value;
        _setpointM3PerDay = Math.Clamp(nextM3PerDay, fromM3PerDay, toM3PerDay);
        _sinceSetM3PerDay = default;
    }

    private (double Lowest, double Highest) Reach(double fromM3PerDay, double toM3PerDay) =>
        ((1 - ChangeShare) * fromM3PerDay, Math.Max((1 + ChangeShare) * toM3PerDay, _volumeM3 / LongestSludgeAgeDays));
}
