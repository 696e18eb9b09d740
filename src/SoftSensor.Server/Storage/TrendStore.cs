using Microsoft.Data.Sqlite;

namespace SoftSensor.Server.Storage;

/// <summary>Chosen variables of a line over the steps from a time on.</summary>
internal sealed record Bucket(DateTime StartUtc, Summary[] Summaries);

/// <summary>Reads a line's past at the resolution that a chart can show. It throws as <see cref="HistoryStore"/> does.</summary>
internal sealed class TrendStore(Database database, IReadOnlyList<LineLayout> layouts, HistoryStore history)
{
    private static readonly TimeSpan Hour = HourWriter.Hours.Step;

    /// <summary>The first step of each interval.</summary>
    public IEnumerable<Bucket> ReadSteps(
        int line,
        int[] variables,
        DateTime fromUtc,
        DateTime toUtc,
        TimeSpan interval
    ) =>
        history
            .ReadSteps(variables.ToLookup(_ => line), fromUtc, interval)
            .TakeWhile(step => step.TimeUtc < toUtc)
            .Select(step => new Bucket(step.TimeUtc, Array.ConvertAll(step.Values, Summary.Of)));

    /// <summary>Every step, summed up over periods that are counted from <paramref name="fromUtc"/>. Both are whole hours.</summary>
    public List<Bucket> ReadSummaries(int line, int[] variables, DateTime fromUtc, DateTime toUtc, TimeSpan period)
    {
        List<Bucket> periods = [];
        foreach (var part in Parts(line, variables, fromUtc, toUtc))
        {
            var startUtc = part.StartUtc.AddTicks(-((part.StartUtc - fromUtc).Ticks % period.Ticks));
            if (periods is not [.., var open] || open.StartUtc != startUtc)
            {
                periods.Add(new(startUtc, new Summary[variables.Length]));
            }

            for (var index = 0; index < variables.Length; index++)
            {
                periods[^1].Summaries[index].Add(part.Summaries[index]);
            }
        }

        return periods;
    }

    /// <summary>The stored hours, and the steps of any time between them.</summary>
    private IEnumerable<Bucket> Parts(int line, int[] variables, DateTime fromUtc, DateTime toUtc)
    {
        var hours = database.Read(connection => ReadHours(connection, layouts[line], variables, fromUtc, toUtc));
        var nextUtc = fromUtc;
        foreach (var hour in hours.Append(new(toUtc, [])))
        {
            foreach (
                var step in nextUtc < hour.StartUtc ? ReadSteps(line, variables, nextUtc, hour.StartUtc, default) : []
            )
            {
                yield return step;
            }

            if (hour.StartUtc < toUtc)
            {
                yield return hour;
            }

            nextUtc = hour.StartUtc + Hour;
        }
    }

    private static List<Bucket> ReadHours(
        SqliteConnection connection,
        LineLayout current,
        int[] variables,
        DateTime fromUtc,
        DateTime toUtc
    )
    {
        if (connection.Number("PRAGMA user_version") < Schema.WithHoursAndLaboratory)
        {
            return [];
        }

        Dictionary<long, int[]> positions = [];
        Bucket Decode(SqliteDataReader row)
        {
            var layout = row.GetInt64(1);
            if (!positions.TryGetValue(layout, out var stored))
            {
                stored = LineLayout.Load(connection, current.Line, layout).PositionsOf(current, variables);
                positions[layout] = stored;
            }

            var blob = row.GetBlob(2);
            return new(row.GetTime(0), Array.ConvertAll(stored, at => at < 0 ? default : Summary.At(blob, at)));
        }

        return connection.Rows(
            "SELECT time, layout, summaries FROM hours WHERE line = (SELECT id FROM lines WHERE name = $1) AND time >= $2 AND time < $3 ORDER BY time",
            Decode,
            current.Line,
            fromUtc,
            toUtc
        );
    }
}
