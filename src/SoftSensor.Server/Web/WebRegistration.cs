using SoftSensor.Server.Access;
using SoftSensor.Server.Live;

namespace SoftSensor.Server.Web;

internal static class WebRegistration
{
    public static void AddWeb(this IServiceCollection services)
    {
        services.AddHealth();
        services.AddSingleton<BrowserSessions>().AddSingleton<HistoryCsv>().AddSingleton<Metrics>();
        services.AddSingleton<PageLines>().AddSingleton<PageTrends>();
        services.AddSingleton<StepTimer>(provider => provider.GetRequiredService<Metrics>().CountStep);
    }

    public static void MapWeb(this WebApplication app)
    {
        app.UseRouting().UseMiddleware<BrowserGuard>().UseMiddleware<HttpAccess>().UseMiddleware<QueryFields>();
        app.MapHealth();
        app.MapGet("/metrics", app.Services.GetRequiredService<Metrics>().WriteAsync);
        app.MapHistoryDownloads();
        app.MapOperatorPage();
    }
}
