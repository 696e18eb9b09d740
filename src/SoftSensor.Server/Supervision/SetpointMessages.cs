using Google.Protobuf.WellKnownTypes;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Planning.Setpoints;
using SoftSensor.Server.GrpcApi;

namespace SoftSensor.Server.Supervision;

internal static class SetpointMessages
{
    public static V1.PlanSetpointsResponse Of(SetpointPlan plan, LineState? state)
    {
        var (status, message) = plan.Status switch
        {
            PlanStatus.Optimised => (V1.PlanStatus.Optimised, PlannedMessage(plan.Caution)),
            PlanStatus.StaleEstimates => (
                V1.PlanStatus.StaleEstimates,
                "There are no recent readings, so this is the fallback."
            ),
            PlanStatus.PoorEstimates => (
                V1.PlanStatus.PoorEstimates,
                "The estimates are still settling, or no probe would show a wrong plan, so this is the fallback."
            ),
            PlanStatus.SolveFailed => (
                V1.PlanStatus.SolveFailed,
                "No plan could be computed, so this is the fallback."
            ),
            _ => (V1.PlanStatus.DeadlineMissed, "No plan was ready in time, so this is the fallback."),
        };
        var trajectory = Of(plan.Trajectory);
        if (state?.Operation.Wasting is { } wasting)
        {
            var steps = plan.Trajectory.Setpoints[0].Values.Length;
            trajectory.Setpoints.Add(
                Of(new Series(wasting.Name, wasting.Unit, [.. Enumerable.Repeat(wasting.Value, steps)]))
            );
        }

        return new()
        {
            Status = status,
            Message = plan.OutsideIdentifiedRange is { } caveat ? $"{message} {caveat}" : message,
            OutsideIdentifiedRange = plan.OutsideIdentifiedRange is not null,
            ValidUntil = EstimateMessages.Of(plan.ValidUntilUtc),
            Trajectory = trajectory,
        };
    }

    public static V1.Trajectory Of(Trajectory trajectory)
    {
        var message = new V1.Trajectory
        {
            Start = EstimateMessages.Of(trajectory.StartUtc),
            Step = Duration.FromTimeSpan(trajectory.Step),
            Setpoints = { trajectory.Setpoints.Select(Of) },
            Predictions = { trajectory.Predictions.Select(Of) },
            BindingLimits = { trajectory.Limits.Select(Of) },
        };
        if (trajectory.EnergyKWh is { } energy)
        {
            message.EnergyKWh = energy;
        }

        if (trajectory.Cost is { } cost)
        {
            message.Cost = cost;
        }

        return message;
    }

    public static V1.GetStateResponse Of(LineState state) =>
        new()
        {
            Time = EstimateMessages.Of(state.TimeUtc),
            Quality = EstimateMessages.Of(state.Quality),
            States = { state.Concentrations.Select(Of) },
            Covariance = Of(state.Covariance),
        };

    public static V1.GetLinearModelResponse Of(LineState state, TimeSpan step, Linearisation model) =>
        new()
        {
            Time = EstimateMessages.Of(state.TimeUtc),
            Quality = EstimateMessages.Of(state.Quality),
            Step = Duration.FromTimeSpan(step),
            States = { model.States.Select(Of) },
            Inputs = { model.Inputs.Select(Of) },
            Outputs = { model.Outputs.Select(Of) },
            A = Of(model.A),
            B = Of(model.B),
            C = Of(model.C),
            D = Of(model.D),
            StateOffset = { model.StateOffset },
            OutputOffset = { model.OutputOffset },
        };

    private static string PlannedMessage(Caution caution) =>
        caution switch
        {
            Caution.Upset =>
                "The setpoints are planned. An upset is under way, so they give at least the fallback's air.",
            Caution.ProbeFault =>
                "The setpoints are planned. A nitrogen probe in the last tank is in doubt, so they give at least the fallback's air.",
            _ => "The setpoints are planned.",
        };

    private static V1.Series Of(Series series) =>
        new()
        {
            Name = series.Name,
            Unit = series.Unit,
            Values = { series.Values },
        };

    private static V1.NamedValue Of(NamedValue value) =>
        new()
        {
            Name = value.Name,
            Unit = value.Unit,
            Value = value.Value,
        };

    private static V1.Matrix Of(IReadOnlyList<double[]> rows) =>
        new()
        {
            Rows = (uint)rows.Count,
            Columns = (uint)rows[0].Length,
            Values = { rows.SelectMany(row => row) },
        };

    private static V1.BindingLimit Of(BindingLimit limit) =>
        new()
        {
            Name = limit.Name,
            IsMaximum = limit.IsMaximum,
            Limit = limit.Limit,
            FirstTime = EstimateMessages.Of(limit.FirstUtc),
            Excess = limit.Excess,
        };
}
