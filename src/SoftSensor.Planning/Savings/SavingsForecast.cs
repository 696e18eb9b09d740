using SoftSensor.LineModels.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Planning.Setpoints;

namespace SoftSensor.Planning.Savings;

/// <summary>The effluent's flow-weighted means.</summary>
internal readonly record struct Effluent(double Nh4MgL, double No3MgL);

/// <summary>What the model expects that the setpoints would have done on a history.</summary>
/// <param name="Days">Those after the estimator had settled, less gaps.</param>
/// <param name="PlannedShare">The share of them on which there would have been a plan.</param>
/// <param name="Energy">In kWh/d. Its baseline is what was used.</param>
/// <param name="AsRun">The effluent as it was.</param>
/// <param name="Planned">The effluent under the setpoints.</param>
internal sealed record PredictedSaving(
    double Days,
    double PlannedShare,
    Saving Energy,
    Effluent AsRun,
    Effluent Planned
);

/// <summary>Lets the planner run a <see cref="Counterfactual"/> of a line. It sees nothing of the history that was then still to come.</summary>
internal sealed class SavingsForecast
{
    // The model's plant has no surprises but the sewage, so it needs a new plan less often than a real one.
    private const int PeriodsPerPlan = 4;

    // Real loops lag and overshoot, and real phases are whole.
    private const double BaselineSpread = 0.04;

    // Of the saving. Unlike a plant that has been handed over, this one has taught the filter nothing at the planned DO.
    private const double UnseenSpread = 0.15;

    private readonly PlanningModel _model;
    private readonly LinePlanner _planner;
    private readonly Counterfactual _planned;
    private readonly Tariff? _tariff;
    private readonly Totals _asRun = new();
    private readonly Totals _otherwise = new();
    private SetpointPlan? _plan;
    private int _periodsOnPlan;
    private double _days;
    private double _plannedDays;
    private double _usedKWh;
    private double _byTransferKWh;
    private double _plannedKWh;
    private double _fitPercentDays;

    public SavingsForecast(LineEquations equations)
    {
        _model = new PlanningModel(equations);
        _planner = new LinePlanner(_model);
        _planned = new Counterfactual(_model);
        _tariff = Tariffs.Daily(_model.Settings);
    }

    /// <summary>Null before there is a day to judge by.</summary>
    public PredictedSaving? Result
    {
        get
        {
            if (_days < 1 || !(_byTransferKWh > 0))
            {
                return null;
            }

            var usedKWhPerDay = _usedKWh / _days;
            var savedShare = 1 - (_plannedKWh / _byTransferKWh);
            double[] spreads = [BaselineSpread, Saving.SpreadAt(_fitPercentDays / _days), UnseenSpread * savedShare];
            var energy = new Saving(savedShare * usedKWhPerDay, usedKWhPerDay, spreads.Aggregate(double.Hypot));
            return new(_days, _plannedDays / _days, energy, _asRun.Effluent, _otherwise.Effluent);
        }
    }

    /// <summary>Whether a line can be planned for at all.</summary>
    public static bool Suits(LineSettings line) =>
        line.Model != LineModel.A && line.Tanks.Any(tank => tank.Aeration != Aeration.None);

    public void Add(Period period)
    {
        var ahead = _plan?.RelaxedFrom(period.End.TimeUtc.AddDays(-period.Days), _model.Actuators.Count) ?? [];
        var actuators = ahead.Length > 0 ? Follow(ahead, period) : period.Actuators;
        if (_planned.Advance(period, actuators) is var (asRun, otherwise))
        {
            _days += period.Days;
            _plannedDays += ahead.Length > 0 ? period.Days : 0;
            _usedKWh += period.Power.Used * period.Days;
            _byTransferKWh += period.Power.ByTransfer * period.Days;
            _plannedKWh += (ahead.Length > 0 ? otherwise.KWhPerDay : period.Power.ByTransfer) * period.Days;
            _fitPercentDays += period.FitPercent * period.Days;
            _asRun.Add(asRun, period);
            _otherwise.Add(otherwise, period);
        }

        if (ahead.Length == 0 || ++_periodsOnPlan == PeriodsPerPlan)
        {
            Plan(period.End, ahead.Length > 0 ? actuators : null);
        }
    }

    /// <summary>An actuator that the settings leave alone does what it did.</summary>
    private double[] Follow(double[] plan, Period period) =>
        [
            .. _model.Actuators.Select(
                (actuator, index) =>
                    actuator.RangeIn(_model.Line, _model.Settings) is null ? period.Actuators[index] : plan[index]
            ),
        ];

    private void Plan(LineState real, double[]? actuators)
    {
        var operation = actuators is null
            ? real.Operation
            : real.Operation with
            {
                Actuators = [.. actuators.Select(value => new ActuatorState(value))],
            };
        var state = real with { Departure = _planned.Departure, Operation = operation };
        var guess = _plan?.RelaxedFrom(real.TimeUtc, _model.Actuators.Count) ?? [];
        _plan = _planner.Plan(state, _model.Settings, _tariff, guess, CancellationToken.None);
        _periodsOnPlan = 0;
    }

    private sealed class Totals
    {
        private double _m3;
        private double _nh4Grams;
        private double _no3Grams;

        public Effluent Effluent => _m3 > 0 ? new(_nh4Grams / _m3, _no3Grams / _m3) : default;

        public void Add(Outcome outcome, Period period)
        {
            _m3 += period.InfluentM3;
            _nh4Grams += outcome.EffluentNh4MgL * period.InfluentM3;
            _no3Grams += outcome.EffluentNo3MgL * period.InfluentM3;
        }
    }
}
