using SoftSensor.LineModels.Lines;
using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Setpoints;

namespace SoftSensor.Planning.Setpoints;

/// <summary>
/// Plans at fixed times, and publishes the setpoints in force as variables of the line.
/// It plans within the step, and so always alike, unless told to <see cref="PlanOffStep"/>.
/// </summary>
internal sealed class SetpointSchedule
{
    // Fits the 16-bit integer of any PLC.
    private const int HeartbeatPeriod = 32768;

    private readonly LineSettings _line;
    private readonly SetpointSettings _settings;
    private readonly StepGrid _grid;
    private readonly OfferedSetpoints _offered;
    private PlanRunner? _runner;
    private PendingPlan? _pending;
    private DateTime _stepUtc;
    private ValueQuality _quality;
    private int _heartbeat;
    private bool _isOutsideRange;
    private string? _notice;

    public SetpointSchedule(LineEquations equations, SetpointSettings settings, TimeSpan every)
    {
        _line = equations.Line;
        _settings = settings;
        _grid = new StepGrid(every);
        _offered = new OfferedSetpoints(_line, settings);

        // Off the step, the estimator's equations are in use on another thread.
        LinePlanner BuildPlanner() => _runner is null ? new LinePlanner(equations) : new LinePlanner(_line);
        Solver = new ScheduledPlanner(BuildPlanner, settings).Solve;
        Infos =
        [
            .. _offered.Infos,
            new(
                $"{_line.Name}.Setpoints.Status",
                VariableRole.Setpoint,
                "",
                "1 while planned. Else why not: 2 stale estimates, 3 poor estimates, 4 a failed solve, 5 a late one",
                StatusCode(PlanStatus.DeadlineMissed)
            ),
            new(
                $"{_line.Name}.Setpoints.Valid",
                VariableRole.Setpoint,
                "",
                "1 while the setpoints are planned, 0 while they are the fallback",
                1
            ),
            new(
                $"{_line.Name}.Setpoints.Heartbeat",
                VariableRole.Setpoint,
                "",
                "Counts the steps, so that a controller can tell that the setpoints are alive",
                HeartbeatPeriod - 1
            ),
        ];
    }

    public IReadOnlyList<VariableInfo> Infos { get; }

    /// <summary>False while the fallback is on offer.</summary>
    public bool IsPlanned => InForce?.Status == PlanStatus.Optimised;

    /// <summary>Null before the first step. One from a checkpoint has no predictions.</summary>
    public SetpointPlan? InForce { get; private set; }

    public PlanSolver Solver { get; set; }

    /// <summary>Null unless a plan that was asked for off the step has yet to come into force.</summary>
    public Task? PlanUnderWay => _pending?.Result;

    private DateTime PlannedUtc => InForce?.Trajectory.StartUtc ?? default;

    /// <summary>From now on a step only asks for a plan, and a later step takes it up. Call before the first step.</summary>
    public void PlanOffStep(PlanRunner runner) => _runner = runner;

    /// <summary>The values of <see cref="Infos"/> for a step. The state is captured only if a plan is due.</summary>
    public IEnumerable<VariableValue> Step(
        DateTime timeUtc,
        ValueQuality quality,
        Func<LineState> capture,
        Caution caution = Caution.None
    )
    {
        _stepUtc = timeUtc;
        _quality = quality;
        _heartbeat = (_heartbeat + 1) % HeartbeatPeriod;
        var reason = Fallback.ReasonFor(quality);
        if (reason is not null || timeUtc < _pending?.Request.State.TimeUtc)
        {
            CancelPlan();
        }

        CollectPlan();
        var lacksCaution = IsPlanned && caution != Caution.None && InForce!.Caution == Caution.None;
        if (_pending is null && (IsPlanDue(reason) || lacksCaution))
        {
            Plan(reason, RequestFrom(capture()));
        }

        if (_pending is not null && !CanBridge())
        {
            Adopt(FallbackFor(PlanStatus.StaleEstimates, _pending.Request));
        }

        return Offer();
    }

    /// <summary>The last step's values as they would be had <see cref="PlanUnderWay"/> ended within it. They replace that step's unpublished ones.</summary>
    public IEnumerable<VariableValue> RetakeStep()
    {
        _offered.Undo();
        CollectPlan();
        return Offer();
    }

    public void CancelPlan()
    {
        _pending?.Dispose();
        _pending = null;
    }

    /// <summary>A sentence for the log, when a plan has failed or the flow has left the identified range.</summary>
    public string? TakeNotice() => Interlocked.Exchange(ref _notice, null);

    /// <summary>A plan made under other settings is dropped, since it may break the new limits. One under way is due again after a restart.</summary>
    public void Persist(StateArchive archive)
    {
        _heartbeat = archive.Keep("heartbeat", _heartbeat);
        _offered.PersistPhases(archive);
        var settings = System.Text.Json.JsonSerializer.Serialize(new { _settings, Actuators = Actuator.Of(_line) });
        if (archive.Keep("settings", archive.IsRestoring ? "" : settings) == settings)
        {
            InForce = StoredPlan.Keep(archive, InForce, LinePlanner.StepOf(_line), _offered.SeriesOf);
            _offered.PersistValues(archive);
        }
    }

    /// <summary>The status's number in the proto.</summary>
    private static int StatusCode(PlanStatus status) => (int)status + 1;

    private bool IsPlanDue(PlanStatus? reason)
    {
        var status = InForce?.Status;
        var reasonBefore = status is PlanStatus.StaleEstimates or PlanStatus.PoorEstimates ? status : null;
        return InForce is null
            || reason != reasonBefore
            || _grid.AtOrBefore(_stepUtc) > PlannedUtc
            || _stepUtc < PlannedUtc;
    }

    /// <summary>A plan serves for its own period, and for one more while the next is made. After a stop it may be far older.</summary>
    private bool CanBridge()
    {
        var age = _stepUtc - PlannedUtc;
        return InForce is not null && age >= TimeSpan.Zero && age <= 2 * _grid.Step;
    }

    /// <summary>The offered phases keep their shortest times even if the plant does not follow them.</summary>
    private PlanRequest RequestFrom(LineState state) =>
        new(
            _offered.Overlay(state, _stepUtc, kind => kind == ActuatorKind.Aerating),
            InForce?.RelaxedFrom(_stepUtc, state.Actuators.Count) ?? []
        );

    private void Plan(PlanStatus? reason, PlanRequest request)
    {
        if (reason is not null)
        {
            Adopt(FallbackFor(reason.Value, request));
        }
        else if (_runner is null)
        {
            AdoptOrFallBack(() => Solver(request, CancellationToken.None), request);
        }
        else
        {
            _pending = PendingPlan.Start(request, Solver, _runner);
        }
    }

    private void CollectPlan()
    {
        if (_pending is not { } pending)
        {
            return;
        }

        if (pending.Result.IsCompleted)
        {
            AdoptOrFallBack(pending.Result.GetAwaiter().GetResult, pending.Request);
            CancelPlan();
            if (InForce!.Status == PlanStatus.SolveFailed)
            {
                _notice ??= FailureNotice(pending.Request, "failed: the optimiser found no solution.");
            }
        }
        else if (_stepUtc - pending.Request.State.TimeUtc >= _grid.Step)
        {
            CancelPlan();
            GiveUp(PlanStatus.DeadlineMissed, pending.Request, "is overdue: the next one is due already.");
        }
    }

    private void AdoptOrFallBack(Func<SetpointPlan> solve, PlanRequest request)
    {
        try
        {
            Adopt(solve());
        }
        catch (TimeoutException error)
        {
            GiveUp(PlanStatus.DeadlineMissed, request, $"is overdue: {error.Message}");
        }
        catch (Exception error)
        {
            GiveUp(PlanStatus.SolveFailed, request, $"failed with {error.GetType().Name}: {error.Message}");
        }
    }

    private void GiveUp(PlanStatus status, PlanRequest request, string what)
    {
        Adopt(FallbackFor(status, request));
        _notice = FailureNotice(request, what);
    }

    private static string FailureNotice(PlanRequest request, string what) =>
        $"The setpoints are the fallback, because the plan of {request.State.TimeUtc:s}Z {what}";

    /// <summary>It goes on from what is on offer, but has the time of its request, so that the next plan is due when it was.</summary>
    private SetpointPlan FallbackFor(PlanStatus status, PlanRequest request)
    {
        var offered = _offered.Overlay(request.State, _stepUtc, kind => kind != ActuatorKind.Aerating);
        return Fallback.Plan(status, _line, _settings, request.State.TimeUtc, offered, knowsPhases: true);
    }

    private void Adopt(SetpointPlan plan)
    {
        if (!_isOutsideRange)
        {
            _notice ??= plan.OutsideIdentifiedRange;
        }

        _isOutsideRange = plan.OutsideIdentifiedRange is not null;
        InForce = plan;
    }

    private VariableValue[] Offer()
    {
        _offered.Follow(InForce!.Trajectory, _stepUtc);
        var lacksOnlyThePlan = !IsPlanned && _quality == ValueQuality.Good;
        var shown = lacksOnlyThePlan ? ValueQuality.Unconfirmed : _quality;
        return
        [
            .. _offered.Values.Select(value => new VariableValue(value, shown)),
            new(StatusCode(InForce.Status), ValueQuality.Good),
            new(IsPlanned ? 1 : 0, ValueQuality.Good),
            new(_heartbeat, ValueQuality.Good),
        ];
    }
}
