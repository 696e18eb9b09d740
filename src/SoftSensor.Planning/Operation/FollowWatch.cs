using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Monitoring.Statistics;

namespace SoftSensor.Planning.Operation;

/// <summary>Tells from the air and the recycle whether the plant follows the plans on offer, so that no tag has to say it.</summary>
internal sealed class FollowWatch
{
    // Several cycles of an intermittent tank.
    private const double MemoryDays = 4.0 / TimeSpan.HoursPerDay;
    private const double FewestDays = 3.0 / TimeSpan.HoursPerDay;

    // A plan or two may be missed without the plant being handed back.
    private const double LongestLapseDays = 1.0 / TimeSpan.HoursPerDay;

    // A timer agrees with a plan's phases for about half of the time by chance.
    private const double FollowingShare = 0.85;
    private const double OwnShare = 0.7;

    // Less than one move of the setpoint, which is how far a plan starts from a plant that ignores it.
    private const double OxygenToleranceMgL = 0.35;

    // A plant at a low DO is always that near, but a loop holds a low setpoint more closely too.
    private const double OxygenToleranceShare = 0.45;

    // A DO near both the offer and the plant's own says little. A night of it must not outweigh a peak that was not followed.
    private const double AmbiguousWeight = 0.1;

    // The plant's loop may have a probe of its own, which reads a little otherwise.
    private const double ProbeGapMgL = 0.08;

    // A blower this far from its usual transfer may be at the end of its range.
    private const double RangeRatio = 1.4;

    // A flow loop holds its setpoint to about what its meter can tell.
    private const double RecycleToleranceShare = 0.03;
    private const double DistinctRecycleShare = 0.2;

    // A plant that is steered by ammonium has long phases where a plan has them too. Only the switches tell the two apart.
    private const double LongPhaseWeight = 0.3;
    private static readonly TimeSpan TellingTime = TimeSpan.FromMinutes(20);

    // A blower takes this long to start, and DO to show it.
    private static readonly TimeSpan SwitchTime = TimeSpan.FromMinutes(5);

    private RunningMean _agreement;
    private double _daysWithoutPlan;

    public bool IsFollowing { get; private set; }

    /// <summary>False too while it is in doubt.</summary>
    public bool IsOnItsOwn => !IsFollowing && _agreement.Value < OwnShare;

    /// <summary>Notes whether an intermittent tank is in the offered phase, for its share of a tick.</summary>
    public void AddPhase(AirReading reading, ActuatorState offered, double days)
    {
        var agrees = reading.IsOn == offered.Value > 0;
        var weight = agrees && offered.Since > TellingTime ? LongPhaseWeight : 1;
        Add(agrees, offered.Since < SwitchTime ? 0 : weight * days);
    }

    /// <summary>Notes whether a tank holds the offered DO, for its share of a tick.</summary>
    public void AddOxygen(AirReading reading, double offeredMgL, TankHistory history, double days)
    {
        var fromOfferMgL = Math.Abs(reading.OxygenMgL - offeredMgL);
        var fromOwnMgL = Math.Abs(reading.OxygenMgL - (history.OwnOxygenMgL ?? double.PositiveInfinity));
        if (fromOfferMgL < OxygenToleranceMgL && fromOwnMgL > fromOfferMgL + OxygenToleranceMgL)
        {
            Add(agrees: true, days);
            return;
        }

        if (fromOfferMgL < Math.Min(OxygenToleranceMgL, OxygenToleranceShare * offeredMgL))
        {
            Add(fromOfferMgL < fromOwnMgL + ProbeGapMgL, AmbiguousWeight * days);
            return;
        }

        var overUsual = reading.TransferPerDay / history.UsualTransferPerDay;
        var isOutOfReach = reading.OxygenMgL < offeredMgL ? overUsual > RangeRatio : overUsual < 1 / RangeRatio;
        Add(agrees: false, isOutOfReach ? 0 : days);
    }

    /// <summary>A recycle that goes where it is sent shows that plans are followed. One that does not may just be left out of them.</summary>
    public void AddRecycle(double m3PerDay, double offeredM3PerDay, double ownM3PerDay, double days)
    {
        var isDistinct = Math.Abs(offeredM3PerDay - ownM3PerDay) > DistinctRecycleShare * ownM3PerDay;
        if (isDistinct && Math.Abs(m3PerDay - offeredM3PerDay) < RecycleToleranceShare * offeredM3PerDay)
        {
            Add(agrees: true, days);
        }
    }

    public void AddWithoutPlan(double days)
    {
        _daysWithoutPlan += days;
        if (_daysWithoutPlan > LongestLapseDays)
        {
            _agreement = default;
            IsFollowing = false;
        }
    }

    public void Persist(StateArchive archive)
    {
        _agreement = archive.Keep("agreement", _agreement);
        _daysWithoutPlan = archive.Keep("withoutPlan", _daysWithoutPlan);
        IsFollowing = archive.Keep("following", IsFollowing);
    }

    private void Add(bool agrees, double days)
    {
        _daysWithoutPlan = 0;
        _agreement.Add(agrees ? 1 : 0, days, MemoryDays);
        IsFollowing = _agreement.Weight >= FewestDays && _agreement.Value > (IsFollowing ? OwnShare : FollowingShare);
    }
}
