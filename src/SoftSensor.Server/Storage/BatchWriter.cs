using System.Diagnostics;
using Microsoft.Data.Sqlite;
using SoftSensor.Monitoring.PlantFiles;

namespace SoftSensor.Server.Storage;

/// <summary>Writes batches, each in one transaction. After a failure it must be disposed, which rolls back.</summary>
internal sealed class BatchWriter(
    SqliteConnection connection,
    IReadOnlyList<LineLayout> layouts,
    HistorySettings settings
) : IDisposable
{
    // Every commit survives the death of the process. Only one that waits for the disk survives a power cut, so at least one in each step does.
    private static readonly TimeSpan LongestUnsynced = TimeSpan.FromSeconds(0.5);

    private readonly Retention _retention = new(connection, settings);
    private readonly SqliteCommand _addStep = connection.Prepare(
        "INSERT OR REPLACE INTO steps (line, time, layout, chain, estimates, readings) VALUES ($1, $2, $3, $4, $5, $6)"
    );

    private (long Line, long Layout)[]? _ids;
    private HourWriter[]? _hours;
    private long _syncedAt;

    public void Write(WriteBatch batch)
    {
        var syncs =
            batch.Alarms.Count + batch.LabResults.Count > 0 || Stopwatch.GetElapsedTime(_syncedAt) > LongestUnsynced;
        if (syncs)
        {
            _syncedAt = Stopwatch.GetTimestamp();
        }

        connection.Run($"PRAGMA synchronous = {(syncs ? "FULL" : "NORMAL")}; BEGIN IMMEDIATE");
        _ids ??= [.. layouts.Select(layout => layout.Store(connection))];
        _hours ??= [.. _ids.Select(ids => new HourWriter(connection, ids.Line, ids.Layout))];
        foreach (var step in batch.Steps)
        {
            var (line, layout) = _ids[step.Line];
            _addStep.With(line, step.TimeUtc, layout, step.Chain, step.Estimates, step.Readings).ExecuteNonQuery();
            _hours[step.Line].Add(step);
            _retention.Count(line, step.TimeUtc);
        }

        foreach (var (line, saved) in batch.Checkpoints)
        {
            CheckpointTable.Add(connection, _ids[line].Line, saved);
        }

        foreach (var change in batch.AlarmChanges)
        {
            connection.Run(
                "INSERT INTO alarm_changes (time, alarm, state) VALUES ($1, $2, $3)",
                change.TimeUtc,
                change.Info.Name,
                StoredAlarm.Write(change)
            );
        }

        foreach (var (name, alarm) in batch.Alarms)
        {
            connection.Run("INSERT OR REPLACE INTO alarms VALUES ($1, $2)", name, StoredAlarm.Write(alarm));
        }

        foreach (var (id, result) in batch.LabResults)
        {
            connection.Run("INSERT OR REPLACE INTO lab_results VALUES ($1, $2)", id, result.ToJson());
        }

        _retention.Prune();
        connection.Run("COMMIT");
    }

    public void Dispose()
    {
        _addStep.Dispose();
        connection.Dispose();
    }
}
