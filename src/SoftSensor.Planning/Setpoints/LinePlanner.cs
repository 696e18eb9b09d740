using SoftSensor.Control.Nonlinear;
using SoftSensor.Control.Planning;
using SoftSensor.Control.Switching;
using SoftSensor.LineModels.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Text;
using SoftSensor.Planning.Setpoints;

namespace SoftSensor.Monitoring.Setpoints;

/// <summary>Plans and predicts from a line's state. Building one compiles a model. Not thread-safe.</summary>
public sealed class LinePlanner
{
    // The optimiser looks this much further than the horizon, so that a plan does not end by saving air at the next one's cost.
    private static readonly TimeSpan Overhang = TimeSpan.FromHours(4);
    private static readonly NonlinearMpc FromScratch = new() { MaxIterations = 8 };
    private static readonly NonlinearMpc FromLastPlan = new() { MaxIterations = 2 };

    private readonly PlanningModel _model;
    private readonly ModelPredictor _predictor;

    public LinePlanner(LineSettings line)
        : this(new LineEquations(line)) { }

    internal LinePlanner(LineEquations equations)
        : this(new PlanningModel(equations)) { }

    internal LinePlanner(PlanningModel model)
    {
        _model = model;
        _predictor = new ModelPredictor(_model.Rates, _model.Outputs, _model.CreateIntegrator());
    }

    /// <summary>The step of the optimiser.</summary>
    public static TimeSpan Step { get; } = TimeSpan.FromMinutes(15);

    /// <summary>The grid on which intermittent air is switched.</summary>
    internal static TimeSpan Tick { get; } = TimeSpan.FromMinutes(5);

    /// <summary>The best setpoints, or the fallback if the estimates bear no plan or the solve fails.</summary>
    public SetpointPlan Plan(
        LineState state,
        SetpointSettings settings,
        Tariff? tariff,
        CancellationToken cancellation = default
    ) => Plan(state, settings, tariff, [], cancellation);

    /// <summary>What some setpoints would do. One that is not given stays where it is, and the last value of each holds. Null if the model fails.</summary>
    public Trajectory? Predict(
        LineState state,
        IReadOnlyDictionary<string, double[]> setpoints,
        TimeSpan step,
        int steps,
        CancellationToken cancellation = default
    )
    {
        double Value(int at, int input) =>
            setpoints.TryGetValue(_model.Actuators[input].Name, out var values)
                ? values[Math.Min(at, values.Length - 1)]
                : state.Actuators[input].Value;

        // The influent moves within a long step, so the model takes it in parts.
        var parts = Durations.StepsIn(step, Step);
        var settings = _model.Settings;
        return
            Simulate(state, step / parts, steps * parts, (at, input) => Value(at / parts, input), cancellation)
                is { } path
            ? new TrajectoryWriter(_model, state, settings, path, step / parts).Write(
                Tariffs.Daily(settings),
                isPlan: false,
                every: parts
            )
            : null;
    }

    /// <summary>The model over one step from the state, with the actuators where they are. Null if the model fails.</summary>
    public Linearisation? Linearise(LineState state, TimeSpan step) => Lineariser.At(_model, state, step);

    /// <summary>The step of a line's plans.</summary>
    internal static TimeSpan StepOf(LineSettings line) =>
        line.Tanks.Any(tank => tank.Aeration == Aeration.Intermittent) ? Tick : Step;

    /// <summary>Starts the search from a guess laid out as <see cref="SetpointPlan.Relaxed"/>, unless that is empty.</summary>
    internal SetpointPlan Plan(
        LineState state,
        SetpointSettings settings,
        Tariff? tariff,
        double[] guess,
        CancellationToken cancellation
    )
    {
        SetpointPlan FallBack(PlanStatus reason) => Fallback.Plan(reason, _model.Line, settings, state.TimeUtc, state);
        if (Fallback.ReasonAgainst(state) is { } reason)
        {
            return FallBack(reason);
        }

        settings = state.Operation.Practice.Complete(_model.Line, settings);
        if (settings.River is { Controller: not RiverController.Nonlinear })
        {
            return PlanByIdentifiedModel(state, settings, tariff, cancellation) ?? FallBack(PlanStatus.SolveFailed);
        }

        var inputs = _model.Actuators.Count;
        var horizon = SearchedHorizon(state, settings);
        var problem = new PlanGoals(_model, state, settings).Problem(horizon, tariff);
        double FirstGuess(int step, int input)
        {
            if (guess.Length > 0)
            {
                var lastStep = (guess.Length / inputs) - 1;
                return guess[(Math.Min(step, lastStep) * inputs) + input];
            }

            return _model.Actuators[input].Kind switch
            {
                ActuatorKind.Aerating => 0.7,
                ActuatorKind.Oxygen => 1,
                _ => state.Actuators[input].Value,
            };
        }

        var first = problem.Plan(FirstGuess);
        var optimiser = guess.Length > 0 ? FromLastPlan : FromScratch;
        var predictor = Predictor(state, Step, horizon.Steps);
        if (optimiser.Solve(problem, predictor, first, cancellation) is not { } best)
        {
            return FallBack(PlanStatus.SolveFailed);
        }

        var planStep = StepOf(_model.Line);
        var path = planStep == Step ? best : Switch(state, settings, best, cancellation);
        if (path is null)
        {
            return FallBack(PlanStatus.SolveFailed);
        }

        var writer = new TrajectoryWriter(
            _model,
            state,
            settings,
            path,
            planStep,
            Durations.StepsIn(settings.Horizon, planStep)
        );
        var next = path.OutputsAt(Durations.StepsIn(Step, planStep) - 1);
        return new SetpointPlan(PlanStatus.Optimised, writer.Write(tariff, isPlan: true))
        {
            Caution = state.Operation.Caution,
            NextNh4MgL = next[PlanningModel.TankNh4],
            NextNo3MgL = next[PlanningModel.TankNo3],
            Relaxed = [.. Enumerable.Range(0, horizon.Steps).SelectMany(step => best.InputsAt(step).ToArray())],
        };
    }

    /// <summary>Air that is given now helps a river only once the water has got there, so the search looks at least that far past the horizon.</summary>
    private Horizon SearchedHorizon(LineState state, SetpointSettings settings)
    {
        var travelDays = settings.River is { } goal
            ? PlannedRiver.TravelDays(_model.Line, goal, state.Inflow.MeanM3PerDay)
            : 0;
        return Horizon.Widening(
            Durations.StepsIn(settings.Horizon + TimeSpan.FromDays(Math.Clamp(travelDays, Overhang.TotalDays, 1)), Step)
        );
    }

    /// <summary>The identified model chooses DO, every other setpoint stays at its fallback, and the line's own model says what that will do.</summary>
    private SetpointPlan? PlanByIdentifiedModel(
        LineState state,
        SetpointSettings settings,
        Tariff? tariff,
        CancellationToken cancellation
    )
    {
        var control = new IdentifiedControl(_model.Line, settings, settings.River!, state);
        if (
            control.Solve(
                SearchedHorizon(state, settings),
                new PlanGoals(_model, state, settings).RiverLimit(),
                cancellation
            )
            is not { } oxygen
        )
        {
            return null;
        }

        double Value(int step, int input) =>
            _model.Actuators[input] is { Kind: ActuatorKind.Oxygen } tank
                ? oxygen(step, tank)
                : _model.Actuators[input].RangeIn(_model.Line, settings)?.Fallback ?? state.Actuators[input].Value;
        return Simulate(state, Step, Durations.StepsIn(settings.Horizon, Step), Value, cancellation) is { } path
            ? new(
                PlanStatus.Optimised,
                new TrajectoryWriter(_model, state, settings, path, Step).Write(tariff, isPlan: true)
            )
            {
                OutsideIdentifiedRange = control.Caveat,
                Caution = state.Operation.Caution,
                Relaxed = path.Moves,
            }
            : null;
    }

    /// <summary>Rounds each share of time with air to phases, and predicts those.</summary>
    private Prediction? Switch(
        LineState state,
        SetpointSettings settings,
        Prediction relaxed,
        CancellationToken cancellation
    )
    {
        var ticks = Durations.StepsIn(settings.Horizon, Tick);
        var ticksPerStep = Durations.StepsIn(Step, Tick);
        double[][] values =
        [
            .. _model.Actuators.Select(
                (actuator, input) =>
                {
                    double[] planned =
                    [
                        .. Enumerable.Range(0, ticks).Select(tick => relaxed.InputsAt(tick / ticksPerStep)[input]),
                    ];
                    if (actuator.Kind != ActuatorKind.Aerating)
                    {
                        return planned;
                    }

                    var tank = actuator.TankIn(_model.Line, settings);
                    var now = state.Actuators[input];
                    var phase = new SwitchState(
                        now.Value > 0,
                        (int)Math.Min(now.Since / Tick, 1e6),
                        Durations.StepsIn(tank.ShortestOn, Tick),
                        Durations.StepsIn(tank.ShortestOff, Tick)
                    );
                    return Array.ConvertAll(DutyRounding.Round(planned, phase), isOn => isOn ? 1.0 : 0);
                }
            ),
        ];
        return Simulate(state, Tick, ticks, (tick, input) => values[input][tick], cancellation);
    }

    private Prediction? Simulate(
        LineState state,
        TimeSpan step,
        int steps,
        Func<int, int, double> setpoint,
        CancellationToken cancellation
    )
    {
        var inputs = _model.Actuators.Count;
        var path = new Prediction(new Horizon(steps, Enumerable.Range(0, steps)), inputs, _model.Outputs.Count);
        for (var move = 0; move < path.Moves.Length; move++)
        {
            path.Moves[move] = setpoint(move / inputs, move % inputs);
        }

        return Predictor(state, step, steps).TryPredict(path, withGradients: false, cancellation) ? path : null;
    }

    private IPredictor Predictor(LineState state, TimeSpan step, int steps) =>
        _predictor.From(
            _model.Start(state),
            step.TotalDays,
            [.. Enumerable.Range(0, steps).Select(at => _model.Disturbances(state, (at + 0.5) * step.TotalDays))]
        );
}
