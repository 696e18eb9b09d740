using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Planning.Operation;
using SoftSensor.Planning.Setpoints;

namespace SoftSensor.Planning.Savings;

/// <summary>Publishes the energy that a line uses, and what it saves while it follows the plans.</summary>
internal sealed class SavingsLedger
{
    // An ordinary plant's aeration, which sets the range of a display.
    private const double UsualKWhPerM3Day = 0.5;
    private const double DaysPerYear = 365;

    private readonly ITickResult _line;
    private readonly LineOperation _operation;
    private readonly SetpointSettings _settings;
    private readonly EnergyMeter _meter;
    private readonly PeriodRecorder _periods;
    private readonly OwnBaseline _baseline;
    private readonly LastDay _usedKWhPerDay = new();
    private readonly LastDay _savedKWhPerDay = new();
    private readonly LastDay _baselineKWhPerDay = new();
    private double _savedKWh;
    private double _baselineKWh;
    private double _followedDays;

    public SavingsLedger(ITickResult line, LineOperation operation, Func<LineState> capture)
    {
        var model = new PlanningModel(line.Equations);
        _line = line;
        _operation = operation;
        _settings = model.Settings;
        _meter = new EnergyMeter(line, operation, _settings);
        _periods = new PeriodRecorder(line, operation, model, capture);
        _baseline = new OwnBaseline(model);

        var prefix = $"{model.Line.Name}.Setpoints";
        var usualKWhPerDay = UsualKWhPerM3Day * model.Line.Tanks.Sum(tank => tank.VolumeM3);
        VariableInfo[] WithBand(string name, string unit, string description, double rangeHigh) =>
            [
                new($"{prefix}.{name}", VariableRole.Indicator, unit, description, rangeHigh),
                new(
                    $"{prefix}.{name}.StdDev",
                    VariableRole.StdDev,
                    unit,
                    $"{description}: standard deviation",
                    rangeHigh
                ),
            ];
        Infos =
        [
            new(
                $"{prefix}.Followed",
                VariableRole.Setpoint,
                "",
                "1 while the plant is seen to follow the planned setpoints",
                1
            ),
            new(
                $"{prefix}.EnergyUsed",
                VariableRole.Indicator,
                "kWh/d",
                "Energy for aeration and the recycle in the last 24 hours",
                usualKWhPerDay
            ),
            .. WithBand(
                "EnergySaved",
                "kWh/d",
                "Energy saved in the last 24 hours, against the plant's own control",
                usualKWhPerDay
            ),
            .. WithBand(
                "EnergySavedTotal",
                "kWh",
                "Energy saved in all the time on planned setpoints",
                DaysPerYear * usualKWhPerDay
            ),
            .. WithBand("EnergySavedShare", "%", "Share of the energy saved in all the time on planned setpoints", 100),
        ];
    }

    public IReadOnlyList<VariableInfo> Infos { get; }

    /// <summary>Returns a period when this tick ends one.</summary>
    public Period? Tick()
    {
        if (!_operation.IsSeen || _line.Days == 0)
        {
            _periods.Interrupt();
            return null;
        }

        var power = _meter.Read();
        _usedKWhPerDay.Add(power.Used, _line.Days, _line.Signals.NowUtc);
        if (_line.IsSettling || _periods.Add(power) is not { } period)
        {
            return null;
        }

        Book(period);
        return period;
    }

    public VariableValue[] Read(ValueQuality quality)
    {
        var day = new Saving(_savedKWhPerDay.Mean, _baselineKWhPerDay.Mean, _baseline.SpreadOver(1));
        var all = new Saving(_savedKWh, _baselineKWh, _baseline.SpreadOver(_followedDays));
        double[] values =
        [
            _operation.IsFollowing ? 1 : 0,
            _usedKWhPerDay.Mean,
            day.Saved,
            day.StdDev,
            all.Saved,
            all.StdDev,
            all.Percent,
            all.PercentStdDev,
        ];
        return Array.ConvertAll(values, value => new VariableValue(value, quality));
    }

    public void Persist(StateArchive archive, PlantChanges changes)
    {
        _usedKWhPerDay.Persist(archive.Under("used"));
        _savedKWhPerDay.Persist(archive.Under("saved"));
        _baselineKWhPerDay.Persist(archive.Under("baseline"));
        _savedKWh = archive.Keep("savedTotal", _savedKWh);
        _baselineKWh = archive.Keep("baselineTotal", _baselineKWh);
        _followedDays = archive.Keep("followed", _followedDays);
        if (changes.KeepsFilter)
        {
            var kgPerKWh = _settings.AerationKgPerKWh;
            var rescale = archive.Keep("kgPerKWh", kgPerKWh) / kgPerKWh;
            _meter.Persist(archive.Under("meter"), rescale);
            _periods.Persist(archive.Under("period"));
            _baseline.Persist(archive.Under("model"), rescale);
        }
    }

    private void Book(Period period)
    {
        var ownKWhPerDay = _baseline.Advance(period, _operation.IsOnItsOwn && !_line.IsUpset);
        var counts = _operation.IsFollowing && ownKWhPerDay is not null;
        var baselineKWhPerDay = counts ? ownKWhPerDay!.Value : 0;
        var savedKWhPerDay = counts ? baselineKWhPerDay - period.Power.Used : 0;
        _baselineKWhPerDay.Add(baselineKWhPerDay, period.Days, period.End.TimeUtc);
        _savedKWhPerDay.Add(savedKWhPerDay, period.Days, period.End.TimeUtc);
        _baselineKWh += baselineKWhPerDay * period.Days;
        _savedKWh += savedKWhPerDay * period.Days;
        _followedDays += counts ? period.Days : 0;
    }
}
