using Google.Protobuf.WellKnownTypes;
using SoftSensor.Server.GrpcApi;
using SoftSensor.Server.Laboratory;
using SoftSensor.Server.Storage;

namespace SoftSensor.Server.Supervision;

internal static class LabMessages
{
    private const int ScoredResults = 20;
    private const double BandStdDevs = 1.96;

    /// <param name="series">What is described.</param>
    /// <param name="results">Of the whole line, the latest first.</param>
    public static V1.LabSeries Of(LabSeries series, IEnumerable<LabResult> results) =>
        new()
        {
            Measures = series.Measures,
            Corrects = series.Signal >= 0,
            Composite = Of(series.Settings?.Composite),
            Score = Score(results.Where(result => result.Measures == series.Measures)),
        };

    public static V1.LabResult Of(LabResult result)
    {
        var message = new V1.LabResult
        {
            Id = result.Id,
            Measures = result.Measures,
            SampleTime = EstimateMessages.Of(result.SampleTime),
            Composite = Of(result.Composite),
            Value = result.MgL,
            Corrects = result.Corrects,
            EnteredBy = result.EnteredBy ?? "",
            EnterTime = EstimateMessages.Of(result.EnterTime),
            Comment = result.Comment ?? "",
            WithdrawnBy = result.WithdrawnBy ?? "",
            WithdrawTime = EstimateMessages.Of(result.WithdrawTime),
        };
        if (result is { EstimateMgL: { } estimateMgL, StdDevMgL: { } stdDevMgL })
        {
            message.Estimate = estimateMgL;
            message.StdDev = stdDevMgL;
        }

        return message;
    }

    private static Duration? Of(TimeSpan? length) => length is { } given ? Duration.FromTimeSpan(given) : null;

    private static V1.LabScore? Score(IEnumerable<LabResult> results)
    {
        var errors = results
            .Where(result => result is { IsWithdrawn: false, EstimateMgL: not null })
            .Take(ScoredResults)
            .Select(result => (MgL: result.EstimateMgL!.Value - result.MgL, result.StdDevMgL))
            .ToList();
        return errors.Count == 0
            ? null
            : new()
            {
                Count = (uint)errors.Count,
                InsideBand = (uint)errors.Count(error => Math.Abs(error.MgL) <= BandStdDevs * error.StdDevMgL),
                MeanError = errors.Average(error => error.MgL),
                RootMeanSquareError = Math.Sqrt(errors.Average(error => error.MgL * error.MgL)),
            };
    }
}
