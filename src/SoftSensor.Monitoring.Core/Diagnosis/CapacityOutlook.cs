using SoftSensor.LineModels.Parts;
using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Outlooks;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Thresholds;
using static SoftSensor.Monitoring.Thresholds.CapacityThresholds;

namespace SoftSensor.Monitoring.Diagnosis;

/// <summary>What an outlook takes the coming days to bring.</summary>
/// <param name="WasteM3PerDay">The wasting.</param>
/// <param name="CelsiusPerDay">How fast the water warms.</param>
internal sealed record Premises(double WasteM3PerDay, double CelsiusPerDay)
{
    /// <summary>The share of their estimated growth rate that the nitrifiers have.</summary>
    public double GrowthShare { get; init; } = 1;

    /// <summary>The DO that a tank can have, given its position, where that is more than it has lately had.</summary>
    public Func<int, double> LeastOxygenMgL { get; init; } = _ => 0;
}

/// <summary>One of the days to come.</summary>
/// <param name="PeakMgL">The highest ammonium in the last tank.</param>
/// <param name="EffluentPeakMgL">The highest at the clarifier's weir.</param>
/// <param name="SolidsMgL">In the last tank, at the day's end.</param>
internal readonly record struct DayAhead(double PeakMgL, double EffluentPeakMgL, double SolidsMgL);

/// <summary>The daily peaks of ammonium to come, on some premises about wasting and the weather.</summary>
internal sealed class CapacityOutlook
{
    private readonly ITickResult _line;
    private readonly int _ammonium;
    private readonly Lazy<UsualRun> _run;
    private readonly Trend _logCapacity = new();
    private readonly Dictionary<IAerationStatus, HourlyRecord> _aeratedShares;
    private Dictionary<IAerationStatus, double> _mostShares = [];
    private Premises _premises = new(0, 0);

    public CapacityOutlook(ITickResult line)
    {
        var outlet = line.Equations.Tanks[^1];
        _line = line;
        _aeratedShares = line
            .Aeration.Where(tank => tank.IsIntermittent)
            .ToDictionary(tank => tank, _ => new HourlyRecord(PeakDays * TimeSpan.HoursPerDay));
        _ammonium = outlet.StateOf(Quantity.NH4).Index;

        // Learned constants that went back to their priors would make a trend of their own.
        _run = new(
            () => new UsualRun(line, leastReversionPerDay: 1 / PastDays) { Amend = SetTrends, SetAir = SetMostAir },
            isThreadSafe: false
        );
    }

    public Trend Celsius { get; } = new();

    public Trend WasteM3PerDay { get; } = new();

    /// <summary>The share of the nitrification capacity that has lately been lost in a day.</summary>
    public double FallPerDay => -_logCapacity.PerDay;

    /// <summary>Wasting stays as it has lately been, and the water goes on cooling or warming.</summary>
    public Premises AsLately => new(WasteM3PerDay.Recent, Celsius.PerDay);

    private long Hour => _line.Signals.NowUtc.Ticks / TimeSpan.TicksPerHour;

    public void Add(double days)
    {
        var equations = _line.Equations;
        var celsius = _line.Filter.Inputs[equations.Celsius.Index];
        var logGrowth = _line.Filter.Mean[equations.NitrifierGrowth.Index];
        _logCapacity.Add(logGrowth + equations.LogWarmNitrifiers(_line.Filter.Mean, _line.Filter.Inputs), days);
        foreach (var (tank, shares) in _aeratedShares)
        {
            shares.Set(Hour, tank.Cycle.OnDays / (tank.Cycle.OnDays + tank.Cycle.OffDays));
        }

        Celsius.Add(celsius, days);
        WasteM3PerDay.Add(_line.Filter.Inputs[equations.Flows.WasteSludge.Index], days);
    }

    /// <summary>One for each day from now, as far as the model could be run.</summary>
    public List<DayAhead> Run(Premises premises)
    {
        _premises = premises;
        _mostShares = _aeratedShares.ToDictionary(
            tank => tank.Key,
            tank => tank.Value.Highest(Hour - (PeakDays * TimeSpan.HoursPerDay), Hour)
        );
        var run = _run.Value;
        var equations = _line.Equations;
        var exchangesPerDay =
            _line.Filter.Inputs[equations.Flows.UsualInfluent.Index] / LineClarifier.ClearStageVolumeM3(equations.Line);
        List<DayAhead> days = [];
        run.Start();
        run.State[equations.NitrifierGrowth.Index] += Math.Log(premises.GrowthShare);
        double[] clearMgL = [.. Enumerable.Repeat(run.State[_ammonium], LineClarifier.ClearStages)];
        for (var day = 1; day <= HorizonDays; day++)
        {
            var peakMgL = 0.0;
            var effluentPeakMgL = 0.0;
            while (run.Days < day)
            {
                var startDays = run.Days;
                if (!run.TryStride(endDays: day + 1))
                {
                    return days;
                }

                var exchanged = exchangesPerDay * (run.Days - startDays);
                EffluentDelay.Rise(clearMgL, run.State[_ammonium], exchanged / (1 + exchanged));
                peakMgL = Math.Max(peakMgL, run.State[_ammonium]);
                effluentPeakMgL = Math.Max(effluentPeakMgL, clearMgL[^1]);
            }

            days.Add(new(peakMgL, effluentPeakMgL, SolidsMgL(run.State)));
        }

        return days;
    }

    public void Persist(StateArchive archive)
    {
        _logCapacity.Persist(archive.Under("log"));
        Celsius.Persist(archive.Under("celsius"));
        WasteM3PerDay.Persist(archive.Under("waste"));
        foreach (var (tank, shares) in _aeratedShares)
        {
            shares.Persist(archive.Under(_line.Equations.Line.Tanks[tank.Tank].Name));
        }
    }

    private double SolidsMgL(double[] state)
    {
        var equations = _line.Equations;
        var outputs = new double[equations.Model.Outputs.Count];
        equations.Model.Outputs.Evaluate(state, _line.Filter.Inputs, outputs);
        return outputs[equations.OutputOf(equations.Tanks.Count - 1, nameof(Quantity.TSS))];
    }

    private void SetTrends(double[] inputs, double daysAhead)
    {
        inputs[_line.Equations.Celsius.Index] =
            Celsius.Recent + (Celsius.PerDay * RecentDays) + (_premises.CelsiusPerDay * daysAhead);
        inputs[_line.Equations.Flows.WasteSludge.Index] = _premises.WasteM3PerDay;
    }

    /// <summary>A controller that follows ammonium has air in reserve, so each cycle is as aerated as any of the last week's.</summary>
    private double SetMostAir(IAerationStatus tank, double[] inputs, double daysAhead)
    {
        var air = _line.Equations.Tanks[tank.Tank].Aeration!;
        var oxygenMgL = Math.Max(tank.Cycle.OxygenMgL, _premises.LeastOxygenMgL(tank.Tank));
        var heldMgL = oxygenMgL + AirThresholds.HoldingMarginMgL;
        if (!_mostShares.TryGetValue(tank, out var share))
        {
            var holdsDays = tank.SetExpected(inputs, daysAhead);
            if (oxygenMgL > tank.Cycle.OxygenMgL)
            {
                air.SetHeld(inputs, heldMgL);
            }

            return holdsDays;
        }

        var cycleDays = tank.Cycle.OnDays + tank.Cycle.OffDays;
        var inCycleDays = (daysAhead + (AirThresholds.ShortestPhaseAheadDays / 2)) % cycleDays;
        var isOn = inCycleDays < share * cycleDays;
        air.SetHeld(inputs, isOn ? heldMgL : 0);
        return ((isOn ? share : 1) * cycleDays) - inCycleDays + (AirThresholds.ShortestPhaseAheadDays / 2);
    }
}
