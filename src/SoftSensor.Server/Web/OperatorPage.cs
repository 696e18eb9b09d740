using System.Text.Json;
using System.Text.Json.Serialization;
using Grpc.Core;
using Microsoft.AspNetCore.Http.Features;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Server.Access;
using SoftSensor.Server.GrpcApi;

namespace SoftSensor.Server.Web;

/// <summary>The page's files, and what it needs beyond the JSON API. Routes under <c>/page</c> are its own, and may change with it.</summary>
internal static partial class OperatorPage
{
    private const string ResourceFolder = "page/";

    private static readonly Dictionary<string, string> ContentTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    // A filter that is about to be restarted may hold numbers that JSON has no place for.
    private static readonly JsonSerializerOptions NowJson = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter() },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static void MapOperatorPage(this WebApplication app)
    {
        // The files say nothing about the plant, and hold the sign-in form.
        var assembly = typeof(OperatorPage).Assembly;
        foreach (
            var name in assembly
                .GetManifestResourceNames()
                .Where(name => name.StartsWith(ResourceFolder, StringComparison.Ordinal))
        )
        {
            app.MapGet(name == $"{ResourceFolder}index.html" ? "/" : name, () =>
                    Results.Stream(assembly.GetManifestResourceStream(name)!, ContentTypes[Path.GetExtension(name)])
                )
                .AllowAnonymous();
        }

        var demo = app.Services.GetService<IDemoControls>();
        var sessions = app.Services.GetRequiredService<BrowserSessions>();
        var run = Guid.NewGuid();
        app.MapGet("/page/site", (HttpContext context, PlantFile plant, TimeProvider time) =>
            Describe(plant, run, time, CallerOf(context), demo)
        );
        app.MapPost("/page/session", (HttpContext context) =>
        {
            sessions.Open(context, CallerOf(context));
            LogSignIn(app.Logger, CallerOf(context));
        });
        app.MapDelete("/page/session", (HttpContext context) => sessions.Close(context)).AllowAnonymous();
        MapLines(app);
        if (demo is not null)
        {
            MapDemo(app, demo);
        }
    }

    private static void MapLines(WebApplication app)
    {
        var lastLine = app.Services.GetRequiredService<PlantFile>().Lines.Count - 1;
        var lines = app.MapGroup($"/page/lines/{{line:range(0,{lastLine})}}").AddEndpointFilter(ExplainRefusalAsync);
        lines.MapGet("/layout", (int line, PageLines page) => page.Layout(line));
        lines.MapGet("/now", (int line, PageLines page) => Results.Json(page.Now(line), NowJson));
        lines.MapGet("/trends", (int line, string[] names, long start, long end, long interval, PageTrends trends) =>
            trends.Read(line, names, start, end, interval)
        );
    }

    private static void MapDemo(WebApplication app, IDemoControls demo)
    {
        var controls = app.MapGroup("/page/demo")
            .AddEndpointFilter(ExplainRefusalAsync)
            .AddEndpointFilter(RequireOperator);
        controls.MapPost("/follow/{follows:bool}", (bool follows) => demo.FollowsSetpoints = follows);
        foreach (var upset in demo.Buttons)
        {
            controls.MapPost($"/upsets/{upset.Id}", () => demo.Request(upset));
        }
    }

    private static ValueTask<object?> RequireOperator(
        EndpointFilterInvocationContext call,
        EndpointFilterDelegate next
    ) =>
        CallerOf(call.HttpContext).Role == Role.Operator
            ? next(call)
            : throw Refusals.Of(StatusCode.PermissionDenied, "Only an operator may act on the simulated plant.");

    private static async ValueTask<object?> ExplainRefusalAsync(
        EndpointFilterInvocationContext call,
        EndpointFilterDelegate next
    )
    {
        try
        {
            return await next(call);
        }
        catch (RpcException refusal)
        {
            var status = refusal.StatusCode switch
            {
                StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
                StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
                _ => StatusCodes.Status400BadRequest,
            };
            await JsonError.WriteAsync(call.HttpContext, status, refusal.Status);
            return Results.Empty;
        }
    }

    private static Caller CallerOf(HttpContext context) => context.Features.GetRequiredFeature<Caller>();

    private static object Describe(PlantFile plant, Guid run, TimeProvider time, Caller caller, IDemoControls? demo) =>
        new
        {
            Run = run,
            Version = typeof(OperatorPage).Module.ModuleVersionId,
            Time = time.GetUtcNow(),
            FollowsWallClock = plant.Source.Clock == SourceClock.Wall,
            StepSeconds = plant.Step.TotalSeconds,
            ForecastSeconds = plant.Forecast?.TotalSeconds ?? 0,
            Lines = plant.Lines.Select(line => line.Name),
            User = caller.CredentialHash is null ? null : caller.Name,
            IsOperator = caller.Role == Role.Operator,
            Demo = demo is null ? null : new { Upsets = demo.Buttons, demo.FollowsSetpoints },
        };

    [LoggerMessage(LogLevel.Information, "{Caller} signed in on the operator page.")]
    private static partial void LogSignIn(ILogger log, Caller caller);
}
