using Microsoft.Data.Sqlite;
using SoftSensor.Server.Alarms;
using SoftSensor.Server.Stepping;

namespace SoftSensor.Server.Storage;

/// <summary>What the last run left behind, read once before anything is written, and the earlier checkpoints, read when a line needs them.</summary>
internal sealed partial class Recovery
{
    private readonly Database _database;
    private readonly IReadOnlyList<LineLayout> _layouts;
    private readonly ILogger _log;
    private readonly Resumption?[] _lines;

    public Recovery(Database database, IReadOnlyList<LineLayout> layouts, ILogger<Recovery> log)
    {
        _database = database;
        _layouts = layouts;
        _log = log;
        _lines = new Resumption?[layouts.Count];
        var hadFile = File.Exists(database.Path);
        try
        {
            database.OpenForWriting().Dispose();
        }
        catch (Exception error) when (Database.IsFailure(error))
        {
            // The recorder reports it. A file that cannot be written may still be read.
            database.Note(error);
        }

        try
        {
            Alarms = hadFile ? database.ReadAtRest(Read) : [];
            LabResults = hadFile ? database.ReadAtRest(ReadLabResults) : [];
        }
        catch (StorageException error)
        {
            LogUnreadable(StorageException.Reason(error.InnerException!));
        }
    }

    public IReadOnlyList<AlarmState> Alarms { get; } = [];

    public IReadOnlyList<LabResult> LabResults { get; } = [];

    /// <summary>Hands over a line's checkpoint once, so that it does not stay in memory.</summary>
    public Resumption? Take(int line) => Interlocked.Exchange(ref _lines[line], null);

    /// <summary>The last written comes first. Empty if the database cannot be read just now.</summary>
    public IReadOnlyList<Resumption> ReadCheckpoints(int line)
    {
        try
        {
            return _database.Read(connection =>
                CheckpointTable.Read(connection, _layouts[line], CheckpointGenerations.Most)
            );
        }
        catch (StorageException error)
        {
            LogCheckpointsUnreadable(_layouts[line].Line, StorageException.Reason(error.InnerException!));
            return [];
        }
    }

    // A full disk can keep an older file from being upgraded.
    private static List<LabResult> ReadLabResults(SqliteConnection connection) =>
        connection.Number("PRAGMA user_version") < Schema.WithHoursAndLaboratory
            ? []
            : connection.Rows("SELECT state FROM lab_results", row => LabResult.FromJson(row.GetString(0)));

    private List<AlarmState> Read(SqliteConnection connection)
    {
        var saved = CheckpointTable.LineNames(connection);
        foreach (var name in saved.Except(_layouts.Select(layout => layout.Line)))
        {
            LogLineGone(name);
        }

        foreach (var (line, layout) in _layouts.Index())
        {
            _lines[line] = CheckpointTable.Read(connection, layout, most: 1).SingleOrDefault();
            if (_lines[line] is null && saved.Count > 0)
            {
                LogLineNew(layout.Line);
            }
        }

        return connection.Rows("SELECT state FROM alarms", row => StoredAlarm.Read(row.GetString(0)));
    }

    [LoggerMessage(LogLevel.Warning, "The earlier checkpoints of {Line} cannot be read: {Reason}")]
    private partial void LogCheckpointsUnreadable(string line, string reason);

    [LoggerMessage(LogLevel.Warning, "What the last run saved cannot be read: {Reason} Lines and alarms start afresh.")]
    private partial void LogUnreadable(string reason);

    [LoggerMessage(
        LogLevel.Information,
        "{Line} is no longer in the plant file. What it learned is kept, should it return."
    )]
    private partial void LogLineGone(string line);

    [LoggerMessage(LogLevel.Information, "{Line} is new, and starts afresh.")]
    private partial void LogLineNew(string line);
}
