using Microsoft.Extensions.Diagnostics.HealthChecks;
using SoftSensor.Server.GrpcApi;
using SoftSensor.Server.Supervision;
using SoftSensor.Server.Web;
using SoftSensor.V1;

namespace SoftSensor.Server.Hosting;

internal static class GrpcRegistration
{
    private const int LargestRequestBytes = 1 << 20;

    public static void AddGrpcApi(this IServiceCollection services)
    {
        services.AddGrpc(options => options.MaxReceiveMessageSize = LargestRequestBytes).AddJsonTranscoding();
        services.AddGrpcReflection();
        services.AddSingleton<StreamPump>().AddSingleton<VariableIndex>().AddSingleton<AlarmIndex>();
        services.AddSingleton<EstimateApi>().AddSingleton<AlarmApi>().AddSingleton<HistoryApi>();
        services
            .AddSingleton<SetpointApi>()
            .AddSingleton<ReadingApi>()
            .AddSingleton<LabApi>()
            .AddSingleton<CurrentStates>()
            .AddSingleton<PlanningQueue>();

        // A lost PLC does not stop the API from serving: its clients must hear about it.
        services.AddGrpcHealthChecks(options =>
        {
            options.Services.Clear();
            foreach (
                var name in new[]
                {
                    "",
                    EstimateService.Descriptor.FullName,
                    AlarmService.Descriptor.FullName,
                    HistoryService.Descriptor.FullName,
                    SetpointService.Descriptor.FullName,
                    ReadingService.Descriptor.FullName,
                    LaboratoryService.Descriptor.FullName,
                    Health.Live,
                }
            )
            {
                options.Services.Map(name, check => check.Name == Health.Live);
            }

            options.Services.Map(Health.Ready, check => check.Name == Health.Ready);
        });
        services.Configure<HealthCheckPublisherOptions>(options =>
        {
            options.Delay = TimeSpan.FromSeconds(1);
            options.Period = TimeSpan.FromSeconds(2);
        });
    }

    public static void MapGrpcApi(this IEndpointRouteBuilder routes)
    {
        routes.MapGrpcService<EstimateApi>();
        routes.MapGrpcService<AlarmApi>();
        routes.MapGrpcService<HistoryApi>();
        routes.MapGrpcService<SetpointApi>();
        routes.MapGrpcService<ReadingApi>();
        routes.MapGrpcService<LabApi>();
        routes.MapGrpcReflectionService();
        routes.MapGrpcHealthChecksService().AllowAnonymous();
    }
}
