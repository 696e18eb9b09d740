using SoftSensor.Estimation.Models;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Numerics.Differentiation;
using SoftSensor.Plant.Parameters;
using SoftSensor.Plant.Quantities;
using SoftSensor.Process.Kinetics;
using SoftSensor.Process.Models;
using static SoftSensor.Process.Kinetics.Asm1Component;

namespace SoftSensor.LineModels.Parts;

/// <summary>A component of the mixed liquor that a model follows as a state.</summary>
internal sealed record ComponentState(int Component, string Name, StatePrior Prior, StateRole? Role = null);

/// <summary>The states of one tank, laid out as in <see cref="Asm1Component"/>. A component that the model leaves out is zero.</summary>
internal sealed class TankEquations
{
    // The kinetic models leave 6 % of the solids for ash, and real sludge has 15 % or more. Minerals build up as inert matter does.
    private const double AshPerInertCod = 0.11;

    private readonly LineBuilder _builder;
    private readonly int _tank;
    private readonly Dictionary<Quantity, StateVariable> _unexplained = [];
    private readonly StateVariable?[] _states = new StateVariable?[Asm2dComponent.Count];

    public TankEquations(LineBuilder builder, int tank)
    {
        _builder = builder;
        _tank = tank;
        Liquor = new Term[HasPhosphorus ? Asm2dComponent.Count : Count];
        builder.Kind.AddComponents(builder, this);
        foreach (var nutrient in QuantityKinds.Nutrients.Where(Has))
        {
            if (builder.HasProbe(new SignalTarget(Place.Tank, tank, nutrient)))
            {
                var spreadMgL = nutrient.Probe().Errors.WanderMgL;
                _unexplained[nutrient] = builder.Swing(
                    $"{Settings.Name}.{nutrient}.Unexplained",
                    spreadMgL,
                    ProbeErrors.WanderDays,
                    double.PositiveInfinity
                );
            }
        }

        if (Settings.Aeration != Monitoring.PlantFiles.Aeration.None)
        {
            Aeration = new AerationEquations(builder, Settings.Name, Liquor[Oxygen], builder.Factors.SaturationMgL);
        }
    }

    public TankSettings Settings => _builder.Line.Tanks[_tank];

    public bool HasSludge => _builder.Traits.HasSludge;

    public bool HasPhosphorus => _builder.Traits.HasPhosphorus;

    /// <summary>In (mg/L)² a day.</summary>
    public double OxygenNoisePerDay =>
        Settings.Aeration switch
        {
            // Blowers start and stop part of the way through a step.
            Monitoring.PlantFiles.Aeration.Intermittent => 1.5,
            Monitoring.PlantFiles.Aeration.Continuous => 0.1,
            _ => 0,
        };

    public Term[] Liquor { get; }

    public AerationEquations? Aeration { get; }

    public Term AeratedShare => Aeration is null ? 1 : _builder.Factors.AeratedShare;

    /// <summary>How fast DO would fall with no air.</summary>
    public Term OxygenDemandPerDay { get; private set; }

    /// <summary>The solids as the kinetic model counts them.</summary>
    public Term SolidsMgL => _builder.Kind.SolidsMgL(Liquor);

    /// <summary>The solids as a laboratory weighs them.</summary>
    public Term WeighedSolidsMgL =>
        _builder.Factors.SolidsFactor * (SolidsMgL + (AshPerInertCod * Liquor[ParticulateInert]));

    public Term ReadySubstrateMgL =>
        HasPhosphorus ? Liquor[ReadySubstrate] + Liquor[Asm2dComponent.Acetate] : Liquor[ReadySubstrate];

    public IEnumerable<int> Components =>
        Enumerable.Range(0, Liquor.Length).Where(component => _states[component] is not null);

    public StateVariable this[int component] =>
        _states[component] ?? throw new ArgumentOutOfRangeException(nameof(component));

    public bool Has(Quantity quantity) =>
        quantity.Kind().Probe?.Component is { } component && _states[component] is not null;

    /// <summary>The state behind a probe.</summary>
    public StateVariable StateOf(Quantity quantity) => this[quantity.Probe().Component!.Value];

    /// <summary>
    /// What a probe shows beyond anything that the balances allow, if the tank has one for this quantity. It is published with
    /// the concentration, but takes no part in any process.
    /// </summary>
    public StateVariable? UnexplainedOf(Quantity quantity) => _unexplained.GetValueOrDefault(quantity);

    public Term ModelledMgL(Quantity quantity) => quantity == Quantity.TSS ? WeighedSolidsMgL : StateOf(quantity).Value;

    /// <summary>What a perfect probe would read.</summary>
    public Term MgLOf(Quantity quantity) => ModelledMgL(quantity) + (UnexplainedOf(quantity)?.Value ?? 0);

    /// <summary>
    /// A KLa of the aerated share as one of the whole tank, at 15 °C and the textbook's saturation. The probes show the product of
    /// KLa and saturation far better than either.
    /// </summary>
    public Term StandardTransferPerDay(Term klaPerDay) =>
        AeratedShare
        * _builder.Factors.SaturationFactor
        * klaPerDay
        / OxygenTransfer.TemperatureFactor(_builder.Celsius.Value);

    public void Add(IEnumerable<ComponentState> components)
    {
        foreach (var (component, name, prior, role) in components)
        {
            var state = _builder.Add($"{Settings.Name}.{name}", prior, role);
            _states[component] = state;
            Liquor[component] = state.Value;
        }
    }

    /// <summary>Sets the rate of every state, and publishes the tank's estimates.</summary>
    public void Complete(LineKinetics kinetics, FlowGraph flows)
    {
        var capacityPerDay = kinetics.NitrificationCapacityPerDay(Liquor);
        Term[] withoutOxygen = [.. Liquor];
        withoutOxygen[Oxygen] = 0;
        var aerated = kinetics.Convert(_tank, Liquor);
        var anoxic = kinetics.Convert(_tank, withoutOxygen);
        foreach (var component in Components.Where(component => component != Oxygen))
        {
            this[component].RatePerDay =
                (AeratedShare * aerated[component])
                + ((1 - AeratedShare) * anoxic[component])
                + flows.Transport(_tank, component);
        }

        // Oxygen is balanced over the aerated share alone.
        OxygenDemandPerDay = -aerated[Oxygen] - (flows.Transport(_tank, Oxygen) / AeratedShare);
        this[Oxygen].RatePerDay = Aeration is null
            ? -OxygenDemandPerDay
            : Aeration.Aerobic * _builder.Factors.OxygenPace * (Aeration.SupplyPerDay - OxygenDemandPerDay);

        Publish(aerated[Oxygen], capacityPerDay);
        kinetics.Amend?.Invoke(this);
    }

    private void Publish(Term oxygenConversionPerDay, Term nitrificationCapacityPerDay)
    {
        _builder.Publish(_tank, "DO", Liquor[Oxygen], "mg/L", "Dissolved oxygen", 10);
        _builder.Publish(_tank, "NO3", MgLOf(Quantity.NO3), "mg/L", "Nitrate, as nitrogen", 30);
        _builder.Publish(_tank, "NH4", MgLOf(Quantity.NH4), "mg/L", "Ammonium, as nitrogen", 30);
        _builder.Publish(_tank, "Ss", ReadySubstrateMgL, "mg/L", "Readily biodegradable substrate, as COD", 30);
        if (HasSludge && _builder.Traits.SeesInfluent)
        {
            _builder.Publish(_tank, "Xs", Liquor[SlowSubstrate], "mg/L", "Slowly biodegradable substrate, as COD", 300);
        }

        if (HasSludge)
        {
            _builder.Publish(_tank, "TSS", WeighedSolidsMgL, "mg/L", "Suspended solids", 8000);
            _builder.Publish(
                _tank,
                "Heterotrophs",
                Liquor[Heterotrophs],
                "mg/L",
                "Live heterotrophic biomass, as COD",
                5000
            );
            _builder.Publish(_tank, "Nitrifiers", Liquor[Nitrifiers], "mg/L", "Live nitrifying biomass, as COD", 400);
        }

        _builder.Publish(_tank, "OxygenUptake", oxygenConversionPerDay / -24, "mg/(L·h)", "Oxygen uptake rate", 150);
        _builder.Publish(
            _tank,
            "OxygenTransfer",
            Aeration?.KlaPerDay ?? 0,
            "1/d",
            "Oxygen transfer coefficient, KLa",
            400
        );
        _builder.Publish(
            _tank,
            "NitrificationCapacity",
            nitrificationCapacityPerDay / 24,
            "mg/(L·h)",
            "Nitrogen that the sludge could nitrify, given ample oxygen and ammonium",
            40
        );
        if (HasPhosphorus)
        {
            _builder.Publish(_tank, "PO4", MgLOf(Quantity.PO4), "mg/L", "Phosphate, as phosphorus", 10);
        }
    }
}
