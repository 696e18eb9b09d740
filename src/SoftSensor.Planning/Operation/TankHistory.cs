using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Statistics;
using SoftSensor.Planning.Setpoints;

namespace SoftSensor.Planning.Operation;

/// <summary>A tank's DO just now, and how the tank is aerated under the plant's own control.</summary>
internal sealed class TankHistory
{
    /// <summary>Each day of the week counts, and a changed setpoint is soon taken up.</summary>
    public const double MemoryDays = 7;

    // A few cycles.
    private const double FewestDays = 0.25;
    private const double RecentDays = 10.0 / TimeSpan.MinutesPerDay;

    // As long as it takes to see that plans are followed.
    private const double HandOverDays = 4.0 / TimeSpan.HoursPerDay;

    // Until the air has been on: about what an ordinary sludge needs.
    private const double FirstTransferPerDay = 100;
    private const double LeastTransferPerDay = 5;

    private RunningMean _recentOxygenMgL;
    private OwnAeration _own;
    private OwnAeration _ownLately;
    private OwnAeration _ownBeyondDoubt;
    private double _ownDaysSinceCopy;
    private RunningMean _transferPerDay = new(FirstTransferPerDay);
    private bool _wasOn = true;

    /// <summary>While the air was last on; null until it has been.</summary>
    public double? RecentOxygenMgL => _recentOxygenMgL.Weight > 0 ? _recentOxygenMgL.Value : null;

    public double? OwnOxygenMgL => _own.OxygenMgL.Weight > 0 ? _own.OxygenMgL.Value : null;

    /// <summary>While the air is on.</summary>
    public double UsualTransferPerDay => Math.Max(LeastTransferPerDay, _transferPerDay.Value);

    /// <summary>Whether the plant's own control has been seen for long enough to stand for it.</summary>
    public bool IsKnown => _own.AeratedShare.Weight >= FewestDays;

    /// <summary>A tank whose air has never been on has no oxygen of its own.</summary>
    public TankPractice Practice =>
        IsKnown
            ? new(
                _own.AeratedShare.Value > 0 ? OwnOxygenMgL : 0,
                _own.AeratedShare.Value,
                TimeSpan.FromDays(1 / Math.Max(1, _own.StartsPerDay.Value))
            )
            {
                LowOxygenMgL = _own.LowOxygenMgL.Weight > 0 ? _own.LowOxygenMgL.Value : null,
            }
            : new(OwnOxygenMgL, null, null);

    /// <param name="reading">This tick's.</param>
    /// <param name="days">The tick's length.</param>
    /// <param name="isOwn">Whether the plant is under its own control.</param>
    public void Add(AirReading reading, double days, bool isOwn)
    {
        var ownDays = isOwn ? days : 0;
        var hasStarted = reading.IsOn && !_wasOn;
        _wasOn = reading.IsOn;
        _own.AeratedShare.Add(reading.IsOn ? 1 : 0, ownDays, MemoryDays);
        _own.StartsPerDay.Add(hasStarted ? 1 / days : 0, ownDays, MemoryDays);
        var airMemoryDays = Math.Max(FewestDays, MemoryDays * _own.AeratedShare.Value);
        if (reading.IsOn)
        {
            _transferPerDay.Add(reading.TransferPerDay, IsKnown ? ownDays : days, airMemoryDays);
        }

        if (reading.HasRisen)
        {
            _recentOxygenMgL.Add(reading.OxygenMgL, days, RecentDays);
            _own.OxygenMgL.Add(reading.OxygenMgL, ownDays, airMemoryDays);
            _own.LowOxygenMgL.Add(
                reading.OxygenMgL,
                reading.OxygenMgL < _own.OxygenMgL.Value ? ownDays : 0,
                airMemoryDays / 2
            );
        }

        _ownDaysSinceCopy += ownDays;
        if (_ownDaysSinceCopy >= HandOverDays)
        {
            _ownBeyondDoubt = _ownLately;
            _ownLately = _own;
            _ownDaysSinceCopy = 0;
        }
    }

    /// <summary>Takes out the hours in which the plant already followed plans, but still seemed to be on its own.</summary>
    public void ForgetHandOver()
    {
        _own = _ownBeyondDoubt;

        // A plant that follows plans from the start has shown only those.
        _own = _ownLately = _ownBeyondDoubt = IsKnown ? _own : default;
    }

    public void Persist(StateArchive archive, PlantChanges changes)
    {
        _recentOxygenMgL = archive.Keep("recentOxygen", _recentOxygenMgL);
        _own.Persist(archive);
        _ownLately.Persist(archive.Under("lately"));
        _ownBeyondDoubt.Persist(archive.Under("beyondDoubt"));
        _ownDaysSinceCopy = archive.Keep("sinceCopy", _ownDaysSinceCopy);
        _wasOn = archive.Keep("on", _wasOn);
        if (changes.KeepsFilter)
        {
            _transferPerDay = archive.Keep("transfer", _transferPerDay);
        }
    }
}
