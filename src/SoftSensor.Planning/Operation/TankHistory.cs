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

    // Until the air has been on: about what an ordinary sludge needs.
    private const double FirstTransferPerDay = 100;
    private const double LeastTransferPerDay = 5;

    private RunningMean _recentOxygenMgL;
    private RunningMean _oxygenMgL;
    private RunningMean _lowOxygenMgL;
    private RunningMean _aeratedShare;
    private RunningMean _startsPerDay;
    private RunningMean _transferPerDay = new(FirstTransferPerDay);
    private bool _wasOn = true;

    /// <summary>While the air was last on; null until it has been.</summary>
    public double? RecentOxygenMgL => _recentOxygenMgL.Weight > 0 ? _recentOxygenMgL.Value : null;

    public double? OwnOxygenMgL => _oxygenMgL.Weight > 0 ? _oxygenMgL.Value : null;

    /// <summary>While the air is on.</summary>
    public double UsualTransferPerDay => Math.Max(LeastTransferPerDay, _transferPerDay.Value);

    /// <summary>Whether the plant's own control has been seen for long enough to stand for it.</summary>
    public bool IsKnown => _aeratedShare.Weight >= FewestDays;

    /// <summary>A tank whose air has never been on has no oxygen of its own.</summary>
    public TankPractice Practice =>
        IsKnown
            ? new(
                _aeratedShare.Value > 0 ? OwnOxygenMgL : 0,
                _aeratedShare.Value,
                TimeSpan.FromDays(1 / Math.Max(1, _startsPerDay.Value))
            )
            {
                LowOxygenMgL = _lowOxygenMgL.Weight > 0 ? _lowOxygenMgL.Value : null,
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
        _aeratedShare.Add(reading.IsOn ? 1 : 0, ownDays, MemoryDays);
        _startsPerDay.Add(hasStarted ? 1 / days : 0, ownDays, MemoryDays);
        var airMemoryDays = Math.Max(FewestDays, MemoryDays * _aeratedShare.Value);
        if (reading.IsOn)
        {
            _transferPerDay.Add(reading.TransferPerDay, IsKnown ? ownDays : days, airMemoryDays);
        }

        if (reading.HasRisen)
        {
            _recentOxygenMgL.Add(reading.OxygenMgL, days, RecentDays);
            _oxygenMgL.Add(reading.OxygenMgL, ownDays, airMemoryDays);
            _lowOxygenMgL.Add(reading.OxygenMgL, reading.OxygenMgL < _oxygenMgL.Value ? ownDays : 0, airMemoryDays / 2);
        }
    }

    /// <summary>A plant that follows plans from the start has shown only those, however briefly it seemed to be on its own.</summary>
    public void ForgetUnlessKnown()
    {
        if (!IsKnown)
        {
            _oxygenMgL = _lowOxygenMgL = _aeratedShare = _startsPerDay = default;
        }
    }

    public void Persist(StateArchive archive, PlantChanges changes)
    {
        _recentOxygenMgL = archive.Keep("recentOxygen", _recentOxygenMgL);
        _oxygenMgL = archive.Keep("oxygen", _oxygenMgL);
        _lowOxygenMgL = archive.Keep("lowOxygen", _lowOxygenMgL);
        _aeratedShare = archive.Keep("aeratedShare", _aeratedShare);
        _startsPerDay = archive.Keep("starts", _startsPerDay);
        _wasOn = archive.Keep("on", _wasOn);
        if (changes.KeepsFilter)
        {
            _transferPerDay = archive.Keep("transfer", _transferPerDay);
        }
    }
}
