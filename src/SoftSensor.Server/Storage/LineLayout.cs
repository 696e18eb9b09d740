using System.Text.Json;
using Microsoft.Data.Sqlite;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Server.Storage;

/// <summary>The names behind the positions in a step's blobs. Each step keeps its own, so history survives any change to the plant file.</summary>
internal sealed record LineLayout(string Line, string[] Variables, string[] Signals)
{
    public static LineLayout Of(LineSettings line, LineCatalog catalog) =>
        new(
            line.Name,
            [.. catalog.Variables.Concat(catalog.Drivers).Select(variable => variable.Name)],
            [.. line.Signals.Select(KeyOf)]
        );

    public static LineLayout Load(SqliteConnection connection, string line, long id) =>
        connection
            .Rows(
                "SELECT variables, signals FROM layouts WHERE id = $1",
                row => new LineLayout(line, Names(row.GetString(0)), Names(row.GetString(1))),
                id
            )
            .Single();

    /// <summary>Finds or adds the rows of the line and of this layout.</summary>
    public (long Line, long Layout) Store(SqliteConnection connection)
    {
        connection.Run("INSERT OR IGNORE INTO lines (name) VALUES ($1)", Line);
        var line = connection.Number("SELECT id FROM lines WHERE name = $1", Line);
        object[] row = [line, JsonSerializer.Serialize(Variables), JsonSerializer.Serialize(Signals)];
        var layout = connection.Number(
            "SELECT id FROM layouts WHERE line = $1 AND variables = $2 AND signals = $3",
            row
        );
        if (layout == 0)
        {
            layout = connection.Number(
                "INSERT INTO layouts (line, variables, signals) VALUES ($1, $2, $3) RETURNING id",
                row
            );
        }

        return (line, layout);
    }

    /// <summary>Where some variables of another layout stand in this one; -1 for one that it lacks.</summary>
    public int[] PositionsOf(LineLayout other, int[] variables) =>
        Array.ConvertAll(variables, variable => Array.IndexOf(Variables, other.Variables[variable]));

    /// <summary>A step's readings, renumbered for another layout. Those of signals that it lacks are left out.</summary>
    public Reading[] ReadingsFor(LineLayout other, byte[] blob, DateTime stepUtc) =>
        [
            .. StepCodec
                .Readings(blob, stepUtc)
                .Select(reading => reading with { Signal = other.PositionOf(Signals[reading.Signal], reading.Signal) })
                .Where(reading => reading.Signal >= 0),
        ];

    private static string KeyOf(SignalSettings signal) => $"{signal.Measures} {signal.Node}".TrimEnd();

    private static string[] Names(string json) => JsonSerializer.Deserialize<string[]>(json)!;

    private int PositionOf(string signal, int likely) =>
        likely < Signals.Length && Signals[likely] == signal ? likely : Array.IndexOf(Signals, signal);
}
