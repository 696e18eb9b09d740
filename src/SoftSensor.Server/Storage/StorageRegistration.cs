using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Server.Alarms;

namespace SoftSensor.Server.Storage;

internal static class StorageRegistration
{
    public static void AddStorage(this IServiceCollection services, PlantFile plant)
    {
        services.AddSingleton<IReadOnlyList<LineLayout>>(provider =>
            [.. plant.Lines.Zip(provider.GetRequiredService<IReadOnlyList<LineCatalog>>(), LineLayout.Of)]
        );
        services.AddSingleton(_ => new Database(plant.DataDirectory));
        services
            .AddSingleton<Recovery>()
            .AddSingleton<WriteQueue>()
            .AddSingleton<HistoryStore>()
            .AddSingleton<TrendStore>()
            .AddSingleton<IAlarmJournal, AlarmJournal>();
        services.AddHostedService<Recorder>();
    }
}
