using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Server.Access;
using SoftSensor.Server.Alarms;
using SoftSensor.Server.Endpoints;
using SoftSensor.Server.Laboratory;
using SoftSensor.Server.Live;
using SoftSensor.Server.OpcUaPublishing;
using SoftSensor.Server.OpcUaSource;
using SoftSensor.Server.Stepping;
using SoftSensor.Server.Storage;
using SoftSensor.Server.Web;

namespace SoftSensor.Server.Hosting;

/// <summary>What the service is made of. Hosted services start in this order and stop in reverse.</summary>
internal static class Composition
{
    public static void AddSoftSensor(this IServiceCollection services, PlantFile plant)
    {
        services.AddSingleton(plant);
        services.AddSingleton<BoundEndpoints>();
        services
            .AddSingleton(new UserFile(plant.DataDirectory))
            .AddSingleton<UserDirectory>()
            .AddSingleton<Authenticator>();
        services
            .AddSingleton<PlanThreads>()
            .AddSingleton<PlantPipelines>()
            .AddSingleton(provider => provider.GetRequiredService<PlantPipelines>().Catalogs);
        services.AddSingleton<SnapshotHub>().AddSingleton<AlarmBoard>().AddSingleton<SourceStatus>();
        services.AddStorage(plant);
        services.AddSingleton<LabBooks>();

        services.AddSingleton(_ => ServiceCertificates.Open(plant));
        services.AddHostedService<OpcUaPublisher>();

        services.AddWeb();
        services.AddGrpcApi();

        if (plant.Source.Kind == SourceKind.Grpc)
        {
            services.AddSingleton<ITagSource, SubmittedReadings>();
        }
        else
        {
            services.AddOpcUaSource(plant);
        }

        services.AddSingleton<PipelineFactory>(provider => provider.GetRequiredService<PlantPipelines>().Create);
        services.AddSingleton<LiveLoop>().AddHostedService(provider => provider.GetRequiredService<LiveLoop>());
        services.AddSystemService();
    }

    public static void MapSoftSensor(this WebApplication app)
    {
        app.MapWeb();
        app.MapGrpcApi();
    }
}
