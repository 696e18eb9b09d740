using Grpc.Core;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Server.GrpcApi;
using SoftSensor.Server.Stepping;

namespace SoftSensor.Server.Supervision;

internal sealed partial class SetpointApi(
    PlantFile plant,
    PlantPipelines pipelines,
    CurrentStates states,
    PlanningQueue queue,
    ILogger<SetpointApi> log
) : V1.SetpointService.SetpointServiceBase
{
    // The rest of a deadline is left for the fallback to reach the caller.
    private const double ShareOfDeadline = 0.75;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);

    public override async Task<V1.PlanSetpointsResponse> PlanSetpoints(
        V1.PlanSetpointsRequest request,
        ServerCallContext context
    )
    {
        var line = RequestFields.Line(plant, request.Line);
        if (plant.Lines[line].Tanks.All(tank => tank.Aeration == Aeration.None))
        {
            throw Refusals.Invalid("line", "has no aerated tank, so there is nothing to set.");
        }

        var settings = PlanRequests.Settings(plant.Lines[line], request);
        var tariff = PlanRequests.Tariff(settings, request);
        var state = states.Of(line);
        var plan = await PlanAsync(line, state, settings, tariff, context);
        var http = context.GetHttpContext();
        pipelines.ExchangeOf(line).NoteAnswer($"{http.User.Identity?.Name}@{http.Connection.RemoteIpAddress}", plan);
        return SetpointMessages.Of(plan, state);
    }

    public override Task<V1.GetOfferedPlanResponse> GetOfferedPlan(
        V1.GetOfferedPlanRequest request,
        ServerCallContext context
    )
    {
        var line = RequestFields.Line(plant, request.Line);
        var exchange = pipelines.ExchangeOf(line);
        var plan = exchange.Scheduled
            ?? exchange.Requested
            ?? throw Refusals.Of(
                StatusCode.NotFound,
                $"No setpoints have been planned for {plant.Lines[line].Name} yet."
            );
        return Task.FromResult(new V1.GetOfferedPlanResponse { Plan = SetpointMessages.Of(plan, exchange.State) });
    }

    public override Task<V1.GetStateResponse> GetState(V1.GetStateRequest request, ServerCallContext context) =>
        Task.FromResult(SetpointMessages.Of(StateOf(RequestFields.Line(plant, request.Line))));

    public override async Task<V1.GetLinearModelResponse> GetLinearModel(
        V1.GetLinearModelRequest request,
        ServerCallContext context
    )
    {
        var line = RequestFields.Line(plant, request.Line);
        var step = RequestFields.Length(
            "step",
            request.Step,
            LinePlanner.Step,
            TimeSpan.FromSeconds(1),
            TimeSpan.FromHours(1)
        );
        var state = StateOf(line);
        return SetpointMessages.Of(
            state,
            step,
            await RunAsync(line, planner => planner.Linearise(state, step), context.CancellationToken)
        );
    }

    public override async Task<V1.PredictResponse> Predict(V1.PredictRequest request, ServerCallContext context)
    {
        var line = RequestFields.Line(plant, request.Line);
        var cancellation = context.CancellationToken;
        var step = RequestFields.Length(
            "step",
            request.Step,
            LinePlanner.Step,
            TimeSpan.FromMinutes(1),
            TimeSpan.FromHours(1)
        );
        var horizon = RequestFields.Length(
            "horizon",
            request.Horizon,
            (plant.Lines[line].Setpoints ?? new()).Horizon,
            TimeSpan.FromMinutes(1),
            TimeSpan.FromHours(24)
        );
        var steps = (int)Math.Ceiling(horizon / step);
        var setpoints = PlanRequests.Setpoints(plant.Lines[line], request.Setpoints, steps);
        var state = StateOf(line);
        var trajectory = await RunAsync(
            line,
            planner => planner.Predict(state, setpoints, step, steps, cancellation),
            cancellation
        );
        return new V1.PredictResponse
        {
            Quality = EstimateMessages.Of(state.Quality),
            Trajectory = SetpointMessages.Of(trajectory),
        };
    }

    private async Task<SetpointPlan> PlanAsync(
        int line,
        LineState? state,
        SetpointSettings settings,
        Tariff? tariff,
        ServerCallContext context
    )
    {
        SetpointPlan FallBack(PlanStatus reason) =>
            Fallback.Plan(reason, plant.Lines[line], settings, states.NowUtc(state), state);
        if (Fallback.ReasonAgainst(state) is { } reason)
        {
            return FallBack(reason);
        }

        using var budget = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken);
        var token = budget.Token;
        var seconds = ShareOfDeadline * (context.Deadline - DateTime.UtcNow).TotalSeconds;
        budget.CancelAfter(TimeSpan.FromSeconds(Math.Clamp(seconds, 0, LongestWait.TotalSeconds)));
        try
        {
            return await queue.RunAsync(line, planner => planner.Plan(state!, settings, tariff, token), token);
        }
        catch (Exception error)
            when (error is OperationCanceledException or RpcException { StatusCode: StatusCode.ResourceExhausted })
        {
            return FallBack(PlanStatus.DeadlineMissed);
        }
        catch (Exception error)
        {
            LogFailure(error, plant.Lines[line].Name);
            return FallBack(PlanStatus.SolveFailed);
        }
    }

    private LineState StateOf(int line) =>
        states.Of(line) is { Quality: not ValueQuality.Waiting } state
            ? state
            : throw Refusals.Of(StatusCode.Unavailable, $"{plant.Lines[line].Name} has had no readings yet.");

    private async Task<T> RunAsync<T>(int line, Func<LinePlanner, T?> work, CancellationToken cancellation)
        where T : class
    {
        try
        {
            return await queue.RunAsync(line, work, cancellation)
                ?? throw Refusals.Of(
                    StatusCode.FailedPrecondition,
                    "The model cannot be integrated from this state with these setpoints."
                );
        }
        catch (OperationCanceledException)
        {
            throw Refusals.Of(StatusCode.Cancelled, "The call ended before its answer was ready.");
        }
    }

    [LoggerMessage(LogLevel.Error, "Planning for {Line} failed, and the fallback was given. Please report this.")]
    private partial void LogFailure(Exception error, string line);
}
