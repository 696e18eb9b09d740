using System.Text.Json;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.PlantFiles.Rules;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Server.GrpcApi;

namespace SoftSensor.Server.Supervision;

/// <summary>Lays a request over the plant file's settings, and holds the result to the same rules.</summary>
internal static class PlanRequests
{
    private const int MostPrices = 1000;
    private const double HighestPrice = 1e6;

    public static SetpointSettings Settings(LineSettings line, V1.PlanSetpointsRequest request)
    {
        if (request.Tanks.Count > line.Tanks.Count)
        {
            throw Refusals.Invalid("tanks", $"has more entries than {line.Name} has tanks.");
        }

        var usual = line.Setpoints ?? new();
        var weights = request.Weights ?? new();
        var settings = usual with
        {
            Horizon = RequestFields.Length(request.Horizon) ?? usual.Horizon,

            // The request's tanks come first, so that a problem's position is theirs.
            Tanks =
            [
                .. request.Tanks.Select(tank => Merge(usual.Of(tank.Tank), tank)),
                .. usual.Tanks.Where(kept =>
                    !request.Tanks.Any(tank => string.Equals(tank.Tank, kept.Tank, StringComparison.OrdinalIgnoreCase))
                ),
            ],
            InternalRecycle = request.InternalRecycle is { } recycle
                ? Merge(usual.InternalRecycle, recycle)
                : usual.InternalRecycle,
            Nh4LimitMgL = request.HasNh4LimitMgL ? request.Nh4LimitMgL : usual.Nh4LimitMgL,
            TotalNitrogenLimitMgL = request.HasTotalNitrogenLimitMgL
                ? request.TotalNitrogenLimitMgL
                : usual.TotalNitrogenLimitMgL,
            River = request.River is { } river ? Merge(usual.River, river) : usual.River,
            Phosphorus = request.Phosphorus is { } phosphorus ? Merge(usual.Phosphorus, phosphorus) : usual.Phosphorus,
            Weights = new()
            {
                Nh4KWhPerKg = weights.HasNh4KWhPerKg ? weights.Nh4KWhPerKg : usual.Weights.Nh4KWhPerKg,
                No3KWhPerKg = weights.HasNo3KWhPerKg ? weights.No3KWhPerKg : usual.Weights.No3KWhPerKg,
                ExcessKWhPerKg = weights.HasExcessKWhPerKg ? weights.ExcessKWhPerKg : usual.Weights.ExcessKWhPerKg,
                Moves = weights.HasMoves ? weights.Moves : usual.Weights.Moves,
            },
        };
        return SetpointRules.CheckRequest(line, settings).FirstOrDefault() is { } problem
            ? throw Refusals.Invalid(
                string.Join('.', problem.Path.Split('.').Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)),
                problem.Message
            )
            : settings;
    }

    public static Tariff? Tariff(SetpointSettings settings, V1.PlanSetpointsRequest request)
    {
        if (request.Tariff.Count > MostPrices)
        {
            throw Refusals.Invalid("tariff", $"may have {MostPrices} prices at most.");
        }

        List<(DateTime StartUtc, double Price)> prices = [];
        foreach (var (index, price) in request.Tariff.Index())
        {
            var startUtc = RequestFields.Time($"tariff[{index}].start", price.Start);
            prices.Add(
                prices is [.., var before] && startUtc <= before.StartUtc
                    ? throw Refusals.Invalid($"tariff[{index}].start", "must be later than the one before it.")
                    : (
                        startUtc,
                        RequestFields.Number($"tariff[{index}].price", price.Price_, -HighestPrice, HighestPrice)
                    )
            );
        }

        return prices.Count > 0 ? Tariffs.Dated(prices) : Tariffs.Daily(settings);
    }

    public static Dictionary<string, double[]> Setpoints(LineSettings line, IReadOnlyList<V1.Series> given, int steps)
    {
        var actuators = Actuator.Of(line);
        Dictionary<string, double[]> setpoints = [];
        foreach (var (index, series) in given.Index())
        {
            var field = $"setpoints[{index}]";
            var actuator = actuators[
                RequestFields.IndexOf($"{field}.name", series.Name, [.. actuators.Select(known => known.Name)])
            ];
            if (series.Values.Count == 0 || series.Values.Count > steps)
            {
                throw Refusals.Invalid(
                    $"{field}.values",
                    $"must have from 1 to {steps} values, one for each step of the horizon."
                );
            }

            if (
                !setpoints.TryAdd(
                    series.Name,
                    [
                        .. series.Values.Select(
                            (value, step) =>
                                RequestFields.Number($"{field}.values[{step}]", value, 0, actuator.HighestPossible)
                        ),
                    ]
                )
            )
            {
                throw Refusals.Invalid($"{field}.name", $"{series.Name} is given twice.");
            }
        }

        return setpoints;
    }

    private static TankSetpointSettings Merge(TankSetpointSettings usual, V1.TankLimits given) =>
        usual with
        {
            GivenMinimumDoMgL = given.HasMinimumDoMgL ? given.MinimumDoMgL : usual.GivenMinimumDoMgL,
            GivenMaximumDoMgL = given.HasMaximumDoMgL ? given.MaximumDoMgL : usual.GivenMaximumDoMgL,
            MinimumTransferPerDay = given.HasMinimumTransferPerDay
                ? given.MinimumTransferPerDay
                : usual.MinimumTransferPerDay,
            MaximumTransferPerDay = given.HasMaximumTransferPerDay
                ? given.MaximumTransferPerDay
                : usual.MaximumTransferPerDay,
            ShortestOn = RequestFields.Length(given.ShortestOn) ?? usual.ShortestOn,
            ShortestOff = RequestFields.Length(given.ShortestOff) ?? usual.ShortestOff,
        };

    /// <summary>The line follows the probes and lags only of the limits in its plant file, so a request can move those and add none.</summary>
    private static RiverGoalSettings Merge(RiverGoalSettings? usual, V1.RiverGoal given) =>
        usual is null
        || (given.HasMinimumDoMgL && usual.MinimumDoMgL is null)
        || (given.HasMaximumNh4MgL && usual.MaximumNh4MgL is null)
            ? throw Refusals.Invalid("river", "can only move a limit that the plant file gives under setpoints.river.")
            : usual with
            {
                MinimumDoMgL = given.HasMinimumDoMgL ? given.MinimumDoMgL : usual.MinimumDoMgL,
                MaximumNh4MgL = given.HasMaximumNh4MgL ? given.MaximumNh4MgL : usual.MaximumNh4MgL,
            };

    private static PhosphorusGoalSettings Merge(PhosphorusGoalSettings? usual, V1.PhosphorusGoal given) =>
        usual is null
            ? throw Refusals.Invalid(
                "phosphorus",
                "needs setpoints.phosphorus in the plant file, which gives the range of the dose."
            )
            : usual with
            {
                Po4MgL = given.HasPo4MgL ? given.Po4MgL : usual.Po4MgL,
            };

    private static RecycleSetpointSettings Merge(RecycleSetpointSettings? usual, V1.RecycleLimits given)
    {
        var maximum = given.HasMaximumM3PerDay
            ? given.MaximumM3PerDay
            : usual?.MaximumM3PerDay
                ?? throw Refusals.Invalid(
                    "internal_recycle.maximum_m3_per_day",
                    "is missing, and the plant file gives none."
                );
        usual ??= new() { MaximumM3PerDay = maximum };
        return usual with
        {
            MinimumM3PerDay = given.HasMinimumM3PerDay ? given.MinimumM3PerDay : usual.MinimumM3PerDay,
            MaximumM3PerDay = maximum,
        };
    }
}
