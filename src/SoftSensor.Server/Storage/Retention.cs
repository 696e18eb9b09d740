using Microsoft.Data.Sqlite;
using SoftSensor.Monitoring.PlantFiles;

namespace SoftSensor.Server.Storage;

/// <summary>Removes the oldest history, a little at a time. Checkpoints, laboratory results and the alarms' present states are never removed.</summary>
internal sealed class Retention(SqliteConnection connection, HistorySettings settings)
{
    /// <summary>The most old steps that go for each new one, so that a clock that is wrong by years for an hour does not empty the archive.</summary>
    public const int RemovalsPerStep = 100;

    public const int RoundsBetweenPrunes = 10;

    private const int RowsAtOnce = 200;
    private const int MostRemovalsForSize = 20_000;

    private readonly Dictionary<long, DateTime> _latest = [];
    private int _newSteps;

    public void Count(long line, DateTime stepUtc)
    {
        _latest[line] = stepUtc;
        _newSteps++;
    }

    public void Prune()
    {
        if (_newSteps >= RoundsBetweenPrunes * Math.Max(1, _latest.Count))
        {
            PruneByAge(RemovalsPerStep * (long)_newSteps / _latest.Count);
            PruneBySize(MostRemovalsForSize + _newSteps);
            PruneHours();
            _newSteps = 0;
        }
    }

    // Age counts from the lines' own latest steps, because a simulator's time is not the computer's.
    private void PruneByAge(long mostPerLine)
    {
        var earliestNow = _latest.Values.Min();
        using var command = connection.Prepare(
            "DELETE FROM steps WHERE id IN (SELECT id FROM steps WHERE line = $1 AND time < $2 ORDER BY time LIMIT $3)"
        );
        foreach (var line in LineIds())
        {
            command.With(line, Cutoff(_latest.GetValueOrDefault(line, earliestNow)), mostPerLine).ExecuteNonQuery();
        }

        // Alarm changes are few and hard to replace, so they also stay for as long as any step from their time does.
        var oldestStep = connection.Number(
            "SELECT min((SELECT min(time) FROM steps WHERE line = lines.id)) FROM lines"
        );
        connection.Run("DELETE FROM alarm_changes WHERE time < min($1, $2)", Cutoff(earliestNow), oldestStep);
    }

    private void PruneBySize(int mostRows)
    {
        var mostPages = settings.MaxSizeMB * 1_000_000L / connection.Number("PRAGMA page_size");
        for (
            var removed = 0;
            removed < mostRows && Pages() - connection.Number("PRAGMA freelist_count") > mostPages;
            removed += RowsAtOnce
        )
        {
            // Alarm changes give way only when they have crowded out nearly every step.
            var table =
                connection.Number("SELECT max(id) - (SELECT min(id) FROM steps) FROM steps") > 2 * RowsAtOnce
                    ? "steps"
                    : "alarm_changes";
            connection.Run($"DELETE FROM {table} WHERE id IN (SELECT id FROM {table} ORDER BY id LIMIT {RowsAtOnce})");
        }

        var excess = Pages() - mostPages;
        if (excess > 0)
        {
            connection.Rows($"PRAGMA incremental_vacuum({excess})", _ => 0);
        }
    }

    // An hour goes with the last of its steps.
    private void PruneHours()
    {
        using var command = connection.Prepare(
            "DELETE FROM hours WHERE line = $1 AND time <= coalesce((SELECT min(time) FROM steps WHERE line = $1) - $2, $3)"
        );
        foreach (var line in LineIds())
        {
            command.With(line, HourWriter.Hours.Step.Ticks, long.MaxValue).ExecuteNonQuery();
        }
    }

    private List<long> LineIds() => connection.Rows("SELECT id FROM lines", row => row.GetInt64(0));

    private long Pages() => connection.Number("PRAGMA page_count");

    private DateTime Cutoff(DateTime nowUtc) =>
        new(Math.Max(0, nowUtc.Ticks - (settings.RetentionDays * TimeSpan.TicksPerDay)), DateTimeKind.Utc);
}
