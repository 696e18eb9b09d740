using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Process.Influents;
using SoftSensor.Process.Kinetics;
using SoftSensor.Process.Randomness;
using SoftSensor.Process.Simulation;
using static SoftSensor.Process.Kinetics.Asm1Component;

namespace SoftSensor.Experiments.Sites;

/// <summary>The wet side of a site: sewer, plant and aeration, and the events that strike them.</summary>
internal sealed class SiteProcess
{
    private const double ShockFactor = 3;
    private const double AirDeliveredInFailure = 0.15;
    private const double InhibitedActivity = 0.3;
    private const double ShiftedNitrogen = 0.55;
    private const double ShiftedInertSolids = 2.5;
    private const double StormMmPerHour = 6;
    private const double StepMgL = 2.5,
        StepHours = 3;

    private readonly ShockedInfluent _influent;
    private readonly Aerator[] _aerators;
    private readonly List<ScheduledEvent> _upsets = [];
    private readonly SignalTarget[] _recycles;
    private readonly DateTime _startUtc;
    private readonly double? _fixedCelsius;
    private readonly SeededRandom _steps;

    public SiteProcess(LineSettings line, SiteOptions options, DateTime startUtc, SeededRandom random)
    {
        (Plant, var usual) = SiteDesign.Build(line, options, startUtc, random.Fork(0));
        _influent = new ShockedInfluent(usual);
        _aerators = [.. line.Tanks.Select((tank, index) => new Aerator(tank, options, random.Fork(1 + index)))];
        _recycles = [.. LinePipework.RecycleFlows(line)];
        _startUtc = startUtc;
        _fixedCelsius = SiteDesign.Constant(line, Quantity.Temperature, Place.Tank);
        _steps = random.Fork(1 + _aerators.Length);
        River = line.River is { } river
            ? new SiteRiver(line, river, Plant, options, random.Fork(2 + _aerators.Length))
            : null;
    }

    public SimulatedPlant Plant { get; }

    public SiteRiver? River { get; }

    public IReadOnlyList<Aerator> Aerators => _aerators;

    public void Add(ScheduledEvent scheduled)
    {
        var start = (scheduled.StartUtc - _startUtc).TotalDays;
        var end = (scheduled.EndUtc - _startUtc).TotalDays;
        switch (scheduled.Kind)
        {
            case SiteEventKind.Organic:
                _influent.Add(start, end, scheduled.Size ?? ShockFactor, ReadySubstrate, SlowSubstrate);
                break;
            case SiteEventKind.Ammonium:
                _influent.Add(start, end, scheduled.Size ?? ShockFactor, Ammonium);
                break;
            case SiteEventKind.Shift:
                _influent.Add(
                    start,
                    end,
                    ShiftedNitrogen,
                    Ammonium,
                    SolubleOrganicNitrogen,
                    ParticulateOrganicNitrogen
                );
                _influent.Add(start, end, ShiftedInertSolids, ParticulateInert);
                break;
            case SiteEventKind.Air or SiteEventKind.Toxic or SiteEventKind.Storm or SiteEventKind.Steps:
                _upsets.Add(scheduled);
                break;
        }
    }

    /// <summary>Sets the plant's inputs as they are at a time, to hold for the coming <paramref name="stepDays"/>.</summary>
    public void Drive(DateTime timeUtc, double stepDays)
    {
        var inputs = Plant.Inputs;
        var sinceStart = timeUtc - _startUtc;
        inputs.Feed(_influent, sinceStart.TotalDays);
        inputs.Celsius = _fixedCelsius ?? inputs.Celsius;
        inputs.NitrifierActivity = ShareLeft(SiteEventKind.Toxic, 0, timeUtc, InhibitedActivity);
        River?.Advance(
            timeUtc,
            sinceStart.TotalDays,
            stepDays,
            IsActive(SiteEventKind.Storm, 0, timeUtc) ? StormMmPerHour : 0
        );
        var isRaised =
            IsActive(SiteEventKind.Steps, 0, timeUtc)
            && _steps.Fork((long)(sinceStart.TotalHours / StepHours)).Uniform() < 0.5;
        for (var tank = 0; tank < _aerators.Length; tank++)
        {
            _aerators[tank].Control(sinceStart, Plant.Tank(tank)[Oxygen], stepDays, isRaised ? StepMgL : 0);
            var delivered = ShareLeft(SiteEventKind.Air, tank, timeUtc, AirDeliveredInFailure);
            inputs.OxygenTransferPerDay[tank] = _aerators[tank].TransferPerDay(sinceStart.TotalDays, delivered);
        }
    }

    /// <summary>What a perfect instrument would show, in the model's unit.</summary>
    public double TrueValue(SignalTarget target) =>
        target.Quantity switch
        {
            _ when target.IsOfRiver => River!.TrueValue(target),
            Quantity.COD => InfluentCodMgL(),
            Quantity.TKN => Plant.Biology.InfluentKjeldahlMgL(Plant.Inputs),
            Quantity.NH4 when target.Place == Place.Influent => Plant.Inputs.InfluentMgL[Ammonium],
            Quantity.DO => Concentration(target.Tank, Oxygen),
            Quantity.NO3 => Concentration(target.Tank, Nitrate),
            Quantity.NH4 => Concentration(target.Tank, Ammonium),
            Quantity.PO4 => Concentration(target.Tank, Asm2dComponent.Phosphate),
            Quantity.TSS => Plant.SolidsMgL(target.Tank),
            Quantity.Temperature => Plant.Inputs.Celsius,
            Quantity.Airflow => _aerators[target.Tank].AirflowM3PerHour,
            Quantity.Aerating => _aerators[target.Tank].IsOn ? 1 : 0,
            Quantity.CarbonDose => Plant.Inputs.CarbonKgPerDay[target.Tank],
            Quantity.MetalDose => Plant.Inputs.IronKgPerDay[target.Tank],
            Quantity.RecycleFlow => Plant.Inputs.RecyclesM3PerDay[Array.IndexOf(_recycles, target)],
            _ => target.Place switch
            {
                Place.Influent => Plant.Inputs.InfluentM3PerDay,
                Place.ReturnSludge => Plant.Inputs.ReturnSludgeM3PerDay,
                Place.WasteSludge => Plant.Inputs.WasteSludgeM3PerDay,
                _ => Plant.Inputs.InternalRecycleM3PerDay,
            },
        };

    /// <summary>One of a tank's <see cref="Asm1Component"/>s.</summary>
    public double Concentration(int tank, int component) => Math.Max(0, Plant.Tank(tank)[component]);

    /// <summary>What a tank's sludge could nitrify now with ample oxygen and ammonium, in mg N/(L·h). An inhibitor lowers it.</summary>
    public double NitrificationCapacityMgLPerHour(int tank) =>
        Plant.Biology.NitrifiedPerNitrifierPerDay(Plant.Inputs) * Concentration(tank, Nitrifiers) / 24;

    public double InfluentCodMgL()
    {
        var sewage = Plant.Inputs.InfluentMgL;
        var solubleMgL = sewage[SolubleInert] + sewage[ReadySubstrate];
        return solubleMgL
            + sewage[ParticulateInert]
            + sewage[SlowSubstrate]
            + sewage[Heterotrophs]
            + sewage[Nitrifiers]
            + sewage[DecayProducts];
    }

    private double ShareLeft(SiteEventKind kind, int target, DateTime timeUtc, double usual) =>
        Active(kind, target, timeUtc) is { } upset ? upset.Size ?? usual : 1;

    private bool IsActive(SiteEventKind kind, int target, DateTime timeUtc) =>
        Active(kind, target, timeUtc) is not null;

    private ScheduledEvent? Active(SiteEventKind kind, int target, DateTime timeUtc)
    {
        foreach (var upset in _upsets)
        {
            if (upset.Kind == kind && upset.Target == target && upset.Covers(timeUtc))
            {
                return upset;
            }
        }

        return null;
    }
}
