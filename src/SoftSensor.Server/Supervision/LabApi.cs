using Grpc.Core;
using Microsoft.AspNetCore.Http.Features;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Text;
using SoftSensor.Server.Access;
using SoftSensor.Server.Alarms;
using SoftSensor.Server.GrpcApi;
using SoftSensor.Server.Laboratory;
using SoftSensor.Server.Live;
using SoftSensor.Server.Storage;
using static System.FormattableString;

namespace SoftSensor.Server.Supervision;

internal sealed partial class LabApi(
    PlantFile plant,
    LabBooks books,
    SnapshotHub hub,
    TimeProvider time,
    ILogger<LabApi> log
) : V1.LaboratoryService.LaboratoryServiceBase
{
    private const int UsualPageSize = 100;
    private const int LargestPageSize = 1000;

    // A sound result is this far from a sound estimate about once in 400.
    private const double ImplausibleStdDevs = 3;

    // However wide the band is, a slipped decimal point is further off than this.
    private const double ImplausibleRatio = 4;

    private static readonly TimeSpan OldestSample = TimeSpan.FromDays(400);

    public override Task<V1.ListLabResultsResponse> ListLabResults(
        V1.ListLabResultsRequest request,
        ServerCallContext context
    )
    {
        var book = books[RequestFields.Line(plant, request.Line)];
        var results = book.All();
        var first = request.PageToken is "" ? 0 : results.FindIndex(result => result.Id == request.PageToken);
        if (first < 0)
        {
            throw Refusals.Invalid("page_token", "is not from an answer to this request.");
        }

        var size = request.PageSize == 0 ? UsualPageSize : (int)Math.Min(request.PageSize, LargestPageSize);
        return Task.FromResult(
            new V1.ListLabResultsResponse
            {
                Series = { book.Series.Select(series => LabMessages.Of(series, results)) },
                Results = { results.Skip(first).Take(size).Select(LabMessages.Of) },
                NextPageToken = results.ElementAtOrDefault(first + size)?.Id ?? "",
            }
        );
    }

    public override Task<V1.EnterLabResultResponse> EnterLabResult(
        V1.EnterLabResultRequest request,
        ServerCallContext context
    )
    {
        var caller = OperatorOf(context, "enter");
        var line = RequestFields.Line(plant, request.Line);
        var book = books[line];
        string[] known = [.. book.Series.Select(series => series.Measures)];
        var series = book.Series[RequestFields.IndexOf("measures", request.Measures, known)];
        if (request.Comment.Length > AlarmRules.LongestComment)
        {
            throw Refusals.Invalid("comment", $"may have {AlarmRules.LongestComment} characters at most.");
        }

        var draft = book.Draft(
            series,
            SampleTime(request, line),
            ValueOf(request, series),
            CompositeOf(request, series)
        );
        var result = draft with { EnteredBy = caller.Name, Comment = request.Comment is "" ? null : request.Comment };
        if (!request.Confirmed && IsImplausible(result, series))
        {
            throw Refusals.Of(
                StatusCode.FailedPrecondition,
                Invariant(
                    $"{result.MgL} mg/L is far from the {Wording.ThreeDigits(result.EstimateMgL!.Value)} mg/L that was estimated for this sample. Check the value, its unit and its time, and confirm it if it is right."
                )
            );
        }

        if (!book.TryEnter(result))
        {
            throw Refusals.Of(
                StatusCode.AlreadyExists,
                "That sample has a result already. To correct it, withdraw it first."
            );
        }

        LogEntry(result.Line, caller, result.Measures, result.MgL, result.SampleTime);
        return Task.FromResult(new V1.EnterLabResultResponse { Result = LabMessages.Of(result) });
    }

    public override Task<V1.WithdrawLabResultResponse> WithdrawLabResult(
        V1.WithdrawLabResultRequest request,
        ServerCallContext context
    )
    {
        var caller = OperatorOf(context, "withdraw");
        var result = books[RequestFields.Line(plant, request.Line)].Withdraw(request.Id, caller.Name)
            ?? throw Refusals.Of(StatusCode.NotFound, $"id: the line has no result {Wording.Quote(request.Id)}.");
        LogWithdrawal(result.Line, caller, result.Measures, result.SampleTime);
        return Task.FromResult(new V1.WithdrawLabResultResponse { Result = LabMessages.Of(result) });
    }

    private static Caller OperatorOf(ServerCallContext context, string act) =>
        context.GetHttpContext().Features.GetRequiredFeature<Caller>() is { Role: Role.Operator } caller
            ? caller
            : throw Refusals.Of(StatusCode.PermissionDenied, $"Only an operator may {act} a laboratory result.");

    private static double ValueOf(V1.EnterLabResultRequest request, LabSeries series)
    {
        var mgL = request.HasValue
            ? RequestFields.Number("value", request.Value, 0, series.HighestMgL)
            : throw Refusals.Invalid("value", "is missing.");
        return series.Signal >= 0 && double.IsNaN(series.MgLOf(series.RawOf(mgL)))
            ? throw Refusals.Invalid("value", "is outside the minimum and maximum that the plant file gives for it.")
            : mgL;
    }

    private static TimeSpan? CompositeOf(V1.EnterLabResultRequest request, LabSeries series)
    {
        if (request.Composite is null)
        {
            return series.Settings?.Composite;
        }

        var length = RequestFields.Length(
            "composite",
            request.Composite,
            default,
            TimeSpan.FromMinutes(15),
            TimeSpan.FromDays(7)
        );
        return series.Settings is null || series.Settings.Composite == length
            ? length
            : throw Refusals.Invalid("composite", $"differs from what the plant file gives for {series.Measures}.");
    }

    private static bool IsImplausible(LabResult result, LabSeries series)
    {
        if (result is not { EstimateMgL: { } estimateMgL, StdDevMgL: { } stdDevMgL })
        {
            return false;
        }

        // Near zero, any ratio is within the error of the analysis.
        var floorMgL = ImplausibleStdDevs * series.Errors.LeastMgL;
        var ratio = (Math.Max(result.MgL, estimateMgL) + floorMgL) / (Math.Min(result.MgL, estimateMgL) + floorMgL);
        return Math.Abs(result.MgL - estimateMgL) > ImplausibleStdDevs * stdDevMgL || ratio > ImplausibleRatio;
    }

    private DateTime SampleTime(V1.EnterLabResultRequest request, int line)
    {
        var sampledUtc = RequestFields.Time("sample_time", request.SampleTime);

        // A simulator's time is not the computer's.
        var isWall = plant.Source.Clock == SourceClock.Wall;
        var nowUtc = (isWall ? null : hub.Latest(line)?.Snapshot.TimeUtc) ?? time.GetUtcNow().UtcDateTime;
        if (sampledUtc > nowUtc + plant.Step)
        {
            throw Refusals.Invalid("sample_time", $"is in the future; the line's time is {nowUtc:s}Z.");
        }

        return nowUtc - sampledUtc > OldestSample
            ? throw Refusals.Invalid(
                "sample_time",
                $"is over {OldestSample.Days} days before the line's time, {nowUtc:s}Z."
            )
            : sampledUtc;
    }

    [LoggerMessage(LogLevel.Information, "{Line}: {Caller} entered {Measures} of {MgL} mg/L, sampled at {Sampled:s}Z.")]
    private partial void LogEntry(string line, Caller caller, string measures, double mgL, DateTime sampled);

    [LoggerMessage(LogLevel.Information, "{Line}: {Caller} withdrew {Measures}, sampled at {Sampled:s}Z.")]
    private partial void LogWithdrawal(string line, Caller caller, string measures, DateTime sampled);
}
