using SoftSensor.Estimation.Models;
using SoftSensor.LineModels.Kinds;
using SoftSensor.LineModels.Parts;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Numerics.Differentiation;
using SoftSensor.Numerics.Scalars;
using SoftSensor.Plant.Parameters;
using SoftSensor.Process.Kinetics;

namespace SoftSensor.LineModels.Lines;

/// <summary>A line's compiled model, with handles on its parts. It never changes once built.</summary>
internal sealed class LineEquations
{
    private readonly ILookup<StateRole, StateVariable> _roles;

    public LineEquations(LineSettings line)
    {
        var builder = new LineBuilder(line, ModelKinds.Of(line.Model));
        Traits = builder.Traits;
        Line = line;
        Flows = builder.Flows;
        Celsius = builder.Celsius;
        MetalDose = builder.MetalDose;
        TankInputs = builder.TankInputs;
        Influent = new InfluentEquations(builder);
        Inhibition = builder.Upset("Inhibition", -0.5, 1);
        TankEquations[] tanks = [.. line.Tanks.Select((_, tank) => new TankEquations(builder, tank))];
        Tanks = tanks;
        SaturationMgL = builder.Factors.SaturationMgL;
        Sewage = new SewageEquations(builder, Influent);
        Rates = builder.Rates;
        var kinetics = builder.Kind.AddKinetics(builder, Influent, Sewage, uninhibited: 1 - Inhibition.Value);
        NitrifierGrowth = kinetics.LogNitrifierGrowth;
        var flows = Connect(builder, kinetics);
        foreach (var tank in tanks)
        {
            tank.Complete(kinetics, flows);
        }

        Probes = [.. line.Signals.Select((_, signal) => Probe(builder, signal)).OfType<ProbeEquations>()];
        LeftoverSubstrate = [.. Leftovers(tanks[^1]).Select(builder.Model.AddMeasurement)];
        SquaredMismatch = builder.Model.AddMeasurement(builder.SquaredMismatch);
        StandardTransfers = tanks
            .Index()
            .Where(tank => tank.Item.Aeration is not null)
            .ToDictionary(
                tank => tank.Index,
                tank => builder.Model.AddMeasurement(tank.Item.StandardTransferPerDay(tank.Item.Aeration!.KlaPerDay))
            );
        Misfit = builder.Bands.Misfit;
        ShowsLoad =
            builder.HasAirMeter
            || Probes.Any(probe =>
                probe is { RecentMean: null, Target.Quantity: not (Quantity.DO or Quantity.TSS or Quantity.PO4) }
            );
        _roles = builder.Roles;
        builder.Estimated.Publish(builder);
        Model = builder.Model.Build();
        Outputs = builder.Outputs;
    }

    public LineSettings Line { get; }

    public ModelTraits Traits { get; }

    public StateSpaceModel Model { get; }

    public FlowInputs Flows { get; }

    public InputVariable Celsius { get; }

    public InputVariable? MetalDose { get; }

    /// <inheritdoc cref="LineBuilder.TankInputs"/>
    public IReadOnlyDictionary<SignalTarget, InputVariable> TankInputs { get; }

    public Term SaturationMgL { get; }

    public InfluentEquations Influent { get; }

    public SewageEquations Sewage { get; }

    /// <summary>Measurements of the substrate left in the last tank, each as a share of the most that a working sludge leaves.</summary>
    public int[] LeftoverSubstrate { get; }

    /// <summary>The measurement of how far load, solids and wasting are from the plant file's, as a sum of squared logarithms.</summary>
    public int SquaredMismatch { get; }

    /// <summary>By aerated tank, the measurement of its <see cref="TankEquations.StandardTransferPerDay"/>.</summary>
    public IReadOnlyDictionary<int, int> StandardTransfers { get; }

    /// <inheritdoc cref="Bands.Misfit"/>
    public InputVariable Misfit { get; }

    /// <summary>False for a line with neither a nitrogen probe nor metered air, whose DO shows what the blowers do and little else.</summary>
    public bool ShowsLoad { get; }

    public RateErrors Rates { get; }

    public IReadOnlyList<TankEquations> Tanks { get; }

    /// <summary>The share of their growth that the nitrifiers have lost.</summary>
    public StateVariable Inhibition { get; }

    /// <summary>The logarithm of the nitrifiers' growth rate relative to its prior.</summary>
    public StateVariable NitrifierGrowth { get; }

    public IReadOnlyList<ProbeEquations> Probes { get; }

    public IReadOnlyList<LineOutput> Outputs { get; }

    public int OutputOf(int tank, string quantity) =>
        Outputs.First(output => output.Tank == tank && output.Quantity == quantity).Index;

    public IEnumerable<int> StatesOf(StateRole role) => _roles[role].Select(state => state.Index);

    /// <summary>The state that a probe's quantity moves with most directly.</summary>
    public StateVariable StateBehind(SignalTarget target) =>
        target switch
        {
            { Place: Place.Tank } => Tanks[target.Tank].StateOf(target.Quantity),
            { Quantity: Quantity.COD } => Influent.Organic.Hours,
            _ => Influent.Nitrogen.Hours,
        };

    /// <summary>The logarithm of the last tank's nitrifiers times the effect of temperature: their capacity, but for a learned constant.</summary>
    public double LogWarmNitrifiers(ReadOnlySpan<double> mean, ReadOnlySpan<double> inputs)
    {
        var warmth = Asm1Parameters.TemperatureFactor<Real>(Asm1Parameter.NitrifierGrowth, inputs[Celsius.Index]).Value;
        return Math.Log(warmth * (Traits.HasSludge ? mean[Tanks[^1][Asm1Component.Nitrifiers].Index] : 1));
    }

    public ApparentZero ApparentZeroOf(ProbeEquations probe)
    {
        var quantity = probe.Target.Quantity;
        var constant = LineParameters.Of(
            quantity == Quantity.NH4 ? Asm1Parameter.AmmoniumHalfSaturation : Asm1Parameter.NitrateHalfSaturation
        );
        var ofModel = LineParameters.For(Line.Model).FirstOrDefault(parameter => parameter.Name == constant.Name)
            ?? constant;
        StateVariable?[] offsets = [probe.Zero, Tanks[probe.Target.Tank].UnexplainedOf(quantity)];
        return new(
            [.. offsets.OfType<StateVariable>()],
            Model.States.FirstOrDefault(state => state.Name == constant.Name),
            ofModel.GivenIn(Line) ?? ofModel.Default
        );
    }

    /// <summary>The output that a probe measures.</summary>
    public int OutputOf(SignalTarget target) =>
        OutputOf(target.Tank, target.Place == Place.Tank ? $"{target.Quantity}" : $"{target.Place}.{target.Quantity}");

    private FlowGraph Connect(LineBuilder builder, LineKinetics kinetics)
    {
        // A product is seldom as strong as its label, and sludge yields less on methanol than on sewage.
        const double CarbonDoseSpread = 0.1;
        var (returnSludge, wasteM3PerDay) = Traits.HasSludge ? ClarifierEquations.Add(builder, Tanks) : default;
        var recycles = LinePipework
            .RecycleFlows(Line)
            .Select(flow => TankInputs.GetValueOrDefault(flow, Flows.InternalRecycle));
        var flows = new FlowGraph(
            builder.Pipework,
            [.. Tanks.Select(tank => (tank.Settings.VolumeM3, tank.Liquor))],
            new Inflow(Flows.Influent.Value, component => Influent.FlowGain * kinetics.InfluentMgL[component]),
            returnSludge,
            wasteM3PerDay,
            [.. recycles.Select(recycle => recycle.Value)]
        );
        foreach (var (target, kgPerDay) in TankInputs.Where(input => input.Key.Quantity == Quantity.CarbonDose))
        {
            var strength = builder.Factor(
                $"{Line.Tanks[target.Tank].Name}.CarbonDose.Factor",
                CarbonDoseSpread,
                role: StateRole.Balance
            );
            flows.Dose(target.Tank, Traits.DosedCarbon, 1000 * strength * kgPerDay.Value);
        }

        return flows;
    }

    private IEnumerable<Term> Leftovers(TankEquations last)
    {
        // Hydrolysis is then three quarters saturated, and growth a third.
        const double MostSlowCodPerBiomass = 0.3;
        const double MostReadyCodMgL = 5;
        if (last.HasSludge)
        {
            yield return last.Liquor[Asm1Component.SlowSubstrate]
                / (last.Liquor[Asm1Component.Heterotrophs] + 1)
                / MostSlowCodPerBiomass;
        }

        // Without air, Ss builds up as soon as nitrate runs out.
        if (last.HasSludge && Line.Tanks[^1].Aeration == Aeration.Continuous)
        {
            yield return last.ReadySubstrateMgL / MostReadyCodMgL;
        }
    }

    private ProbeEquations? Probe(LineBuilder builder, int signal)
    {
        var target = SignalTarget.Parse(Line.Signals[signal].Measures, Line);
        if (target is { IsProbe: true, Place: Place.Influent } inInfluent && Traits.SeesInfluent)
        {
            return ProbeEquations.Add(
                builder,
                signal,
                inInfluent,
                Sewage.Analysed(inInfluent.Quantity),
                unexplainedMgL: 0,
                moves: 1
            );
        }

        if (target is not { IsProbe: true, Place: Place.Tank } inTank || !Tanks[inTank.Tank].Has(inTank.Quantity))
        {
            return null;
        }

        var tank = Tanks[inTank.Tank];
        Term moves = inTank.Quantity == Quantity.DO && tank.Aeration is { } air ? air.Aerobic : 1;
        return ProbeEquations.Add(
            builder,
            signal,
            inTank,
            tank.ModelledMgL(inTank.Quantity),
            tank.UnexplainedOf(inTank.Quantity)?.Value ?? 0,
            moves
        );
    }
}
