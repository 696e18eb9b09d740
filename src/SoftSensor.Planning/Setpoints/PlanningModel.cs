using SoftSensor.Estimation.Models;
using SoftSensor.LineModels.Lines;
using SoftSensor.LineModels.Parts;
using SoftSensor.Monitoring.Outlooks;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Numerics.Differentiation;
using SoftSensor.Numerics.Integration;
using SoftSensor.Process.Kinetics;

namespace SoftSensor.Planning.Setpoints;

/// <summary>
/// The estimator's model as a supervisor sees it. The plant's own loops hold DO far faster than a plan moves, so DO becomes
/// an input, and the air that this takes an output. The functions' variables are the states and then the actuators.
/// </summary>
internal sealed class PlanningModel
{
    public const int Power = 0,
        TankNh4 = 1,
        TankNo3 = 2,
        EffluentNh4 = 3,
        EffluentNo3 = 4,
        EffluentNitrogen = 5,
        FirstTransfer = 6;

    // A missing rate fades as its concentration runs out, so that it cannot make that negative.
    private const double FadingMgL = 0.5;

    // A plan's error comes from the influent to be, so the integration can be coarser than the filter's.
    private const double ToleranceFactor = 2;
    private const double RelativeTolerance = 0.005;

    private readonly LineEquations _equations;
    private readonly StateVariable[] _kept,
        _unknowns;
    private readonly Term[] _moves;
    private readonly (Term UsualTransferPerDay, Term Exponent)[] _blowers;
    private readonly PlannedRiver? _river;

    public PlanningModel(LineEquations equations)
    {
        var line = equations.Line;
        var model = equations.Model;
        var graph = equations.Model.Terms.Graph;
        _equations = equations;
        Actuators = Actuator.Of(line);
        AeratedTanks =
        [
            .. Actuators.Where(actuator => actuator.Kind == ActuatorKind.Oxygen).Select(actuator => actuator.Tank),
        ];
        _moves = [.. Actuators.Select(_ => graph.NewVariable())];
        _blowers = [.. AeratedTanks.Select(_ => (graph.NewVariable(), graph.NewVariable()))];
        var missingNh4PerDay = graph.NewVariable();
        var missingNo3PerDay = graph.NewVariable();
        var energyKWh = graph.NewVariable();
        _kept = [.. LineState.ConcentrationsOf(equations).Except(AeratedTanks.Select(OxygenOf))];
        _unknowns = [.. model.States.Skip(model.DynamicCount)];

        var stages = Enumerable
            .Range(0, EffluentDelay.Quantities.Count * LineClarifier.ClearStages)
            .Select(_ => graph.NewVariable())
            .ToArray();
        _river = line.River is null
            ? null
            : new PlannedRiver(equations, line.River, With(-1, 0), stages[LineClarifier.ClearStages - 1]);
        StateNames =
        [
            .. _kept.Select(state => $"{line.Name}.{state.Name}"),
            .. EffluentDelay.Quantities.SelectMany(quantity =>
                Enumerable
                    .Range(1, LineClarifier.ClearStages)
                    .Select(stage => $"{line.Name}.Clarifier.Clear{quantity}{stage}")
            ),
            .. _river?.StateNames.Select(name => $"{line.Name}.{name}") ?? [],
        ];

        Term[] variables =
        [
            .. _kept.Select(state => state.Value),
            .. stages,
            .. _river?.States ?? [],
            energyKWh,
            .. _moves,
        ];
        Term[] disturbances =
        [
            .. model.Terms.Inputs,
            .. _unknowns.Select(state => state.Value),
            .. _blowers.SelectMany(blower => new[] { blower.UsualTransferPerDay, blower.Exponent }),
            missingNh4PerDay,
            missingNo3PerDay,
            .. _river?.Disturbances ?? [],
        ];
        var kWhPerDay = KWhPerDay();
        var outputs = DescribeOutputs(stages, kWhPerDay);
        Rates = new DifferentiableFunction(
            graph,
            variables,
            disturbances,
            [
                .. KeptRates(missingNh4PerDay, missingNo3PerDay),
                .. stages.Select((_, stage) => StageRate(stages, stage)),
                .. _river?.Rates ?? [],
                kWhPerDay,
            ]
        );
        Outputs = new DifferentiableFunction(
            graph,
            variables,
            disturbances,
            [.. outputs.Select(output => output.Value), energyKWh, equations.Tanks[^1].ReadySubstrateMgL, HeldCodKg()]
        );
        OutputNames = [.. outputs.Select(output => ($"{line.Name}.{output.Name}", output.Unit))];
    }

    public LineSettings Line => _equations.Line;

    /// <summary>As the plant file has them.</summary>
    public SetpointSettings Settings => Line.Setpoints ?? new();

    public IReadOnlyList<Actuator> Actuators { get; }

    /// <summary>In the order of the outputs from <see cref="FirstTransfer"/> on.</summary>
    public IReadOnlyList<int> AeratedTanks { get; }

    /// <summary>The last tank's phosphate, if the model has it. It follows the transfers, and the river follows it.</summary>
    public int? Phosphate => _equations.Tanks[^1].HasPhosphorus ? FirstTransfer + AeratedTanks.Count : null;

    /// <summary>
    /// The output for the kWh since the start, which follows the named ones as its state does. Power at the end of each step
    /// would miss the air that burns off what has built up during a pause. The last tank's ready COD in mg/L comes next,
    /// and then the kg of substrate in all tanks.
    /// </summary>
    public int Energy => OutputNames.Count;

    public IReadOnlyList<string> StateNames { get; }

    public IReadOnlyList<(string Name, string Unit)> OutputNames { get; }

    public DifferentiableFunction Rates { get; }

    public DifferentiableFunction Outputs { get; }

    public bool IsTransfer(int output) => output >= FirstTransfer && output < FirstTransfer + AeratedTanks.Count;

    /// <summary>The output for a reach's DO. That for its ammonium is the next.</summary>
    public int ReachOxygen(int reach) => OutputNames.Count - _river!.Outputs.Length + (2 * reach);

    public StiffIntegrator CreateIntegrator() =>
        new(
            Rates,
            new double[Rates.StateCount],
            [.. Enumerable.Range(0, Rates.StateCount).Select(state => ToleranceFactor * ToleranceOf(state))],
            RelativeTolerance
        );

    public double[] Start(LineState state)
    {
        double[] start =
        [
            .. _kept.Select(kept => state.Mean[kept.Index]),
            .. state.EffluentMgL,
            .. state.River?.Mean[.._river!.States.Length] ?? [],
            0,
        ];
        return Depart(start, state.Departure);
    }

    /// <summary>The states of a plant that had been run otherwise.</summary>
    public static double[] Depart(double[] states, double[] departure) =>
        [.. states.Select((value, state) => state < departure.Length ? Math.Max(0, value + departure[state]) : value)];

    /// <summary>The flows, the calendar and the estimator's unknowns, as expected some time ahead.</summary>
    public double[] Disturbances(LineState state, double daysAhead)
    {
        var values = new double[Rates.InputCount];
        var first = _equations.Model.InputCount;
        state.Inflow.Set(_equations, values, daysAhead);
        for (var index = 0; index < _unknowns.Length; index++)
        {
            values[first + index] =
                state.Mean[_unknowns[index].Index] * Math.Exp(-_unknowns[index].Prior.ReversionPerDay * daysAhead);
        }

        var next = first + _unknowns.Length;
        foreach (var tank in AeratedTanks)
        {
            values[next++] = state.Operation.Blowers[tank].UsualTransferPerDay;
            values[next++] = state.Operation.Blowers[tank].Exponent;
        }

        values[next++] = state.Operation.Ammonium.MissingMgLPerDay;
        values[next++] = state.Operation.Nitrate.MissingMgLPerDay;
        _river?.SetDisturbances(values.AsSpan(next), state.River!, daysAhead);
        return values;
    }

    /// <summary>The energy is as exact as the concentrations that it follows from.</summary>
    private double ToleranceOf(int state)
    {
        if (state < _kept.Length)
        {
            return _kept[state].Prior.Tolerance;
        }

        return state == StateNames.Count ? 1e9 : 0.01;
    }

    private StateVariable OxygenOf(int tank) => _equations.Tanks[tank].StateOf(Quantity.DO);

    private Term? Move(ActuatorKind kind, int tank) =>
        Actuators
            .Zip(_moves)
            .Where(pair => pair.First.Kind == kind && pair.First.Tank == tank)
            .Select(pair => (Term?)pair.Second)
            .FirstOrDefault();

    private Term Duty(int tank) => Move(ActuatorKind.Aerating, tank) ?? 1;

    /// <summary>Puts one tank at a given DO, the other aerated ones at their mean DO, and the recycle and the dose at their setpoints.</summary>
    private Substitution With(int tank, Term oxygenMgL) =>
        new([
            .. AeratedTanks.Select(each =>
                (OxygenOf(each).Value, each == tank ? oxygenMgL : Duty(each) * Move(ActuatorKind.Oxygen, each)!.Value)
            ),
            (_equations.Flows.InternalRecycle.Value, Move(ActuatorKind.Recycle, -1) ?? 0),
            .. Actuators
                .Zip(_moves)
                .Where(pair => pair.First.Kind == ActuatorKind.MetalDose)
                .Select(pair => (_equations.MetalDose!.Value, pair.Second)),
        ]);

    /// <summary>An intermittent tank's rates are those with and without air, each for its share of the time.</summary>
    private IEnumerable<Term> KeptRates(Term missingNh4PerDay, Term missingNo3PerDay)
    {
        var mean = With(-1, 0);
        var rates = _kept.ToDictionary(state => state, state => mean.In(state.RatePerDay!.Value));
        foreach (
            var tank in Actuators
                .Where(actuator => actuator.Kind == ActuatorKind.Aerating)
                .Select(actuator => actuator.Tank)
        )
        {
            var on = With(tank, Move(ActuatorKind.Oxygen, tank)!.Value);
            var off = With(tank, 0);
            var equations = _equations.Tanks[tank];
            foreach (
                var state in equations.Components.Select(component => equations[component]).Where(rates.ContainsKey)
            )
            {
                rates[state] =
                    (Duty(tank) * on.In(state.RatePerDay!.Value))
                    + ((1 - Duty(tank)) * off.In(state.RatePerDay!.Value));
            }
        }

        var nh4 = _equations.Tanks[^1].StateOf(Quantity.NH4);
        var no3 = _equations.Tanks[^1].StateOf(Quantity.NO3);
        rates[nh4] += missingNh4PerDay * nh4.Value / (nh4.Value + FadingMgL);
        rates[no3] += missingNo3PerDay * no3.Value / (no3.Value + FadingMgL);
        return _kept.Select(state => rates[state]);
    }

    private Term StageRate(Term[] stages, int stage)
    {
        var below =
            stage % LineClarifier.ClearStages == 0
                ? _equations.Tanks[^1].StateOf(EffluentDelay.Quantities[stage / LineClarifier.ClearStages]).Value
                : stages[stage - 1];
        return _equations.Flows.Influent.Value / LineClarifier.ClearStageVolumeM3(Line) * (below - stages[stage]);
    }

    /// <summary>The KLa that holds a tank at its setpoint while the air is on. It is negative if the inflow alone brings more oxygen.</summary>
    private Term TransferPerDay(int tank)
    {
        var setpoint = Move(ActuatorKind.Oxygen, tank)!.Value;
        return With(tank, setpoint).In(_equations.Tanks[tank].OxygenDemandPerDay)
            / Term.Max(_equations.SaturationMgL - setpoint, 0.5);
    }

    private Term HeldCodKg() =>
        _equations
            .Tanks.Select(tank =>
                (tank.ReadySubstrateMgL + tank.Liquor[Asm1Component.SlowSubstrate]) * (tank.Settings.VolumeM3 / 1000)
            )
            .Aggregate((sum, next) => sum + next);

    private Term KWhPerDay()
    {
        var kWhPerDay = (Move(ActuatorKind.Recycle, -1) ?? 0) * Settings.PumpingKWhPerM3;
        foreach (var (tank, blower) in AeratedTanks.Zip(_blowers))
        {
            var whileOn = BlowerCurve.KWhPerDay(
                _equations.Tanks[tank].StandardTransferPerDay(TransferPerDay(tank)),
                blower.UsualTransferPerDay,
                blower.Exponent,
                Line.Tanks[tank].VolumeM3,
                Settings.AerationKgPerKWh
            );
            kWhPerDay += Duty(tank) * whileOn;
        }

        return kWhPerDay;
    }

    private List<(string Name, string Unit, Term Value)> DescribeOutputs(Term[] stages, Term kWhPerDay)
    {
        var last = _equations.Tanks[^1];
        var nh4 = stages[LineClarifier.ClearStages - 1];
        var no3 = stages[^1];
        return
        [
            ("Power", "kW", kWhPerDay / 24),
            ($"{Line.Tanks[^1].Name}.NH4", "mg/L", last.StateOf(Quantity.NH4).Value),
            ($"{Line.Tanks[^1].Name}.NO3", "mg/L", last.StateOf(Quantity.NO3).Value),
            ("Effluent.NH4", "mg/L", nh4),
            ("Effluent.NO3", "mg/L", no3),
            ("Effluent.TotalNitrogen", "mg/L", nh4 + no3 + Settings.OrganicNitrogenMgL),
            .. AeratedTanks.Select(tank => ($"{Line.Tanks[tank].Name}.OxygenTransfer", "1/d", TransferPerDay(tank))),
            .. last.HasPhosphorus
                ? new[] { ($"{Line.Tanks[^1].Name}.PO4", "mg/L", last.StateOf(Quantity.PO4).Value) }
                : [],
            .. _river?.Outputs ?? [],
        ];
    }
}
