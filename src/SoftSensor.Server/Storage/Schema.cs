using Microsoft.Data.Sqlite;

namespace SoftSensor.Server.Storage;

/// <summary>The database's format. Its version is SQLite's <c>user_version</c>.</summary>
internal static class Schema
{
    /// <summary>"SSen", in SQLite's <c>application_id</c>.</summary>
    public const int ApplicationId = 0x5353656E;

    /// <summary>Script n leads from version n to n + 1. A released script never changes: add another, and a fixture of the new version.</summary>
    public static IReadOnlyList<string> Migrations { get; } =
    [
        """
            CREATE TABLE lines (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE) STRICT;

            CREATE TABLE layouts (
                id INTEGER PRIMARY KEY, line INTEGER NOT NULL, variables TEXT NOT NULL, signals TEXT NOT NULL) STRICT;

            CREATE TABLE steps (
                id INTEGER PRIMARY KEY, line INTEGER NOT NULL, time INTEGER NOT NULL, layout INTEGER NOT NULL, chain INTEGER NOT NULL,
                estimates BLOB NOT NULL, readings BLOB NOT NULL) STRICT;
            CREATE UNIQUE INDEX steps_by_time ON steps (line, time);

            CREATE TABLE checkpoints (
                line INTEGER PRIMARY KEY, time INTEGER NOT NULL, pipeline_time INTEGER NOT NULL, chain INTEGER NOT NULL, state BLOB NOT NULL) STRICT;

            CREATE TABLE alarm_changes (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, alarm TEXT NOT NULL, state TEXT NOT NULL) STRICT;
            CREATE INDEX alarm_changes_by_time ON alarm_changes (time);

            CREATE TABLE alarms (name TEXT PRIMARY KEY, state TEXT NOT NULL) STRICT;
            """,
        """
            ALTER TABLE checkpoints RENAME TO single_checkpoints;
            CREATE TABLE checkpoints (
                id INTEGER PRIMARY KEY, line INTEGER NOT NULL, origin INTEGER NOT NULL, chain INTEGER NOT NULL,
                time INTEGER NOT NULL, pipeline_time INTEGER NOT NULL, state BLOB NOT NULL) STRICT;
            CREATE INDEX checkpoints_by_line ON checkpoints (line);
            INSERT INTO checkpoints (line, origin, chain, time, pipeline_time, state)
                SELECT line, 0, chain, time, pipeline_time, state FROM single_checkpoints;
            DROP TABLE single_checkpoints;
            """,
        """
            CREATE TABLE hours (
                id INTEGER PRIMARY KEY, line INTEGER NOT NULL, time INTEGER NOT NULL, layout INTEGER NOT NULL, summaries BLOB NOT NULL) STRICT;
            CREATE UNIQUE INDEX hours_by_time ON hours (line, time);

            CREATE TABLE lab_results (id TEXT PRIMARY KEY, state TEXT NOT NULL) STRICT;
            """,
    ];

    /// <summary>The first version that has hourly summaries and laboratory results.</summary>
    public const int WithHoursAndLaboratory = 3;

    public static int Version => Migrations.Count;

    /// <summary>Runs the missing scripts in one transaction, so that a failure or a power cut leaves the old version whole.</summary>
    public static void Upgrade(SqliteConnection connection, IReadOnlyList<string> migrations)
    {
        var version = (int)connection.Number("PRAGMA user_version");
        var isEmpty = version == 0 && connection.Number("SELECT count(*) FROM sqlite_schema") == 0;
        if (!isEmpty && (version < 1 || connection.Number("PRAGMA application_id") != ApplicationId))
        {
            throw new InvalidDataException("It is not SoftSensor's database.");
        }

        if (isEmpty)
        {
            connection.Run("PRAGMA auto_vacuum = INCREMENTAL");
        }

        if (version < migrations.Count)
        {
            using var transaction = connection.BeginTransaction();
            connection.Run(string.Join('\n', migrations.Skip(version)));
            connection.Run($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {migrations.Count}");
            transaction.Commit();
        }
    }
}
