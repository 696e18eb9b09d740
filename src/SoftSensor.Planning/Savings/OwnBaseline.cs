using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Statistics;
using SoftSensor.Planning.Operation;
using SoftSensor.Planning.Setpoints;

namespace SoftSensor.Planning.Savings;

/// <summary>
/// The energy that the plant's own practice would take on today's sewage and sludge. It is a simulation, scaled so that it gave
/// the energy that was used while the plant did run that way.
/// </summary>
internal sealed class OwnBaseline(PlanningModel model)
{
    // A mean DO and cycle stand for a controller that may follow the load, and so would have met later loads otherwise.
    private const double LastingSpread = 0.025;

    // How far the simulation of a single day is off.
    private const double DailySpread = 0.04;

    // A baseline that has moved from what the plant was seen to use may have done so with the load, or with the filter.
    private const double MovedShare = 0.5;
    private const double RecentDays = 1;
    private const double SeasonDays = 90;

    private readonly Counterfactual _own = new(model);
    private readonly Ratio _onOwnDays = new(TankHistory.MemoryDays);
    private readonly Ratio _asRun = new(TankHistory.MemoryDays);
    private readonly Ratio _fouling = new(RecentDays);
    private RunningMean _fitPercent = new(100);
    private RunningMean _ownKWhPerDay;
    private RunningMean _baselineKWhPerDay;

    /// <summary>As a share, for a baseline over some days.</summary>
    public double SpreadOver(double days)
    {
        var scatter = DailySpread * Math.Sqrt((1 / Math.Max(1, days)) + (1 / Math.Max(1, _onOwnDays.Days)));
        var moved =
            _ownKWhPerDay.Weight >= 1 && _ownKWhPerDay.Value > 0
                ? (_baselineKWhPerDay.Value / _ownKWhPerDay.Value) - 1
                : 0;
        double[] parts = [LastingSpread, scatter, Saving.SpreadAt(_fitPercent.Value), MovedShare * moved];
        return parts.Aggregate(double.Hypot);
    }

    /// <summary>In kWh/d. Null if the plant's own practice is unknown, or the model fails.</summary>
    public double? Advance(Period period, bool isOnItsOwn)
    {
        var practice = period.End.Operation.Practice;
        if (!practice.IsKnown)
        {
            return null;
        }

        double[] actuators =
        [
            .. model.Actuators.Select((actuator, index) => practice.ValueOf(actuator) ?? period.Actuators[index]),
        ];
        if (_own.Advance(period, actuators) is not var (actual, own))
        {
            return null;
        }

        var power = period.Power;
        _fitPercent.Add(period.FitPercent, period.Days, SeasonDays);
        _fouling.Add(power.Used, power.ByTransfer, period.Days);
        _asRun.Add(power.ByTransfer, actual.KWhPerDay, period.Days);
        if (isOnItsOwn)
        {
            _onOwnDays.Add(power.ByTransfer, own.KWhPerDay, period.Days);
            _ownKWhPerDay.Add(power.Used, period.Days, TankHistory.MemoryDays);
        }

        // Without a whole day of its own, the model is taken to be as far off as it is for the plans.
        var scale = _onOwnDays.Days >= 1 ? _onOwnDays : _asRun;
        var kWhPerDay = scale.Value * _fouling.Value * own.KWhPerDay;
        _baselineKWhPerDay.Add(kWhPerDay, period.Days, TankHistory.MemoryDays);
        return kWhPerDay;
    }

    /// <inheritdoc cref="EnergyMeter.Persist"/>
    public void Persist(StateArchive archive, double rescale)
    {
        _own.Persist(archive);
        _fitPercent = archive.Keep("fit", _fitPercent);
        _ownKWhPerDay = archive.Keep("ownPower", _ownKWhPerDay);
        _baselineKWhPerDay = archive.Keep("baselinePower", _baselineKWhPerDay);
        _ownKWhPerDay.Value *= rescale;
        _baselineKWhPerDay.Value *= rescale;
        _onOwnDays.Persist(archive.Under("own"));
        _asRun.Persist(archive.Under("asRun"));
        _fouling.Persist(archive.Under("fouling"));
    }

    private sealed class Ratio(double memoryDays)
    {
        private RunningMean _above;
        private RunningMean _below;

        public double Value => _below.Value > 0 ? _above.Value / _below.Value : 1;

        public double Days => _below.Weight;

        public void Add(double above, double below, double days)
        {
            _above.Add(above, days, memoryDays);
            _below.Add(below, days, memoryDays);
        }

        public void Persist(StateArchive archive)
        {
            _above = archive.Keep("above", _above);
            _below = archive.Keep("below", _below);
        }
    }
}
