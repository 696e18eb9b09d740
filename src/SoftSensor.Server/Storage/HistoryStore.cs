using System.Collections.Frozen;
using Microsoft.Data.Sqlite;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Server.Alarms;

namespace SoftSensor.Server.Storage;

internal abstract record StoredRow(int Line, DateTime TimeUtc);

/// <summary>The raw readings that one step saw, for the signals of the present plant file.</summary>
internal sealed record StoredReadings(int Line, DateTime TimeUtc, Reading[] Readings) : StoredRow(Line, TimeUtc);

/// <summary>Chosen variables of one line at one step. A value is null where the line did not have the variable then.</summary>
internal sealed record StoredStep(int Line, DateTime TimeUtc, VariableValue?[] Values) : StoredRow(Line, TimeUtc);

/// <summary>A change of an alarm. Changes of one instant are ordered by their id.</summary>
internal sealed record StoredChange(long Id, AlarmState State);

/// <summary>
/// Reads the past, from any thread. Every sequence starts at a time, inclusive, and is lazy. It holds nothing open between pages, so
/// a slow reader costs the writer nothing. Enumerating throws <see cref="StorageException"/> when the database cannot be read.
/// </summary>
internal sealed class HistoryStore(Database database, IReadOnlyList<LineLayout> layouts)
{
    private const int FirstPageRows = 16;
    private const int MostRowsInMemory = 2048;

    private readonly FrozenDictionary<string, (int Line, int Variable)> _variables = layouts
        .SelectMany(
            (layout, line) => layout.Variables.Select((name, variable) => KeyValuePair.Create(name, (line, variable)))
        )
        .ToFrozenDictionary(StringComparer.Ordinal);

    /// <summary>One variable of the present plant file. No two values share a time.</summary>
    public IEnumerable<(DateTime TimeUtc, VariableValue Value)> ReadValues(
        string variable,
        DateTime fromUtc,
        bool backwards
    ) =>
        _variables.TryGetValue(variable, out var place)
            ? ReadLine(place.Line, [place.Variable], new Walk(fromUtc, backwards, TimeSpan.Zero, MostRowsInMemory))
                .Where(step => step.Values[0] is not null)
                .Select(step => (step.TimeUtc, step.Values[0]!.Value))
            : [];

    /// <summary>Some variables of each line, by time and then by line. With an interval, only a line's first step in each whole multiple of it.</summary>
    public IEnumerable<StoredStep> ReadSteps(ILookup<int, int> variables, DateTime fromUtc, TimeSpan interval = default)
    {
        var walk = new Walk(fromUtc, Backwards: false, interval, MostRowsInMemory / Math.Max(1, variables.Count));
        return ByTime(variables.Select(line => ReadLine(line.Key, [.. line], walk)));
    }

    public IEnumerable<StoredReadings> ReadReadings(IReadOnlyCollection<int> lines, DateTime fromUtc)
    {
        var walk = new Walk(fromUtc, Backwards: false, TimeSpan.Zero, MostRowsInMemory / Math.Max(1, lines.Count));
        return ByTime(
            lines.Select(line =>
                ReadRows<StoredReadings>(line, "readings", walk, stored =>
                    (time, blob) => new(line, time, stored.ReadingsFor(layouts[line], blob, time))
                )
            )
        );
    }

    /// <summary>The changes of all alarms, also of those that have left the plant file.</summary>
    public IEnumerable<StoredChange> ReadAlarms(DateTime fromUtc, bool backwards, long? fromId = null)
    {
        var (after, order, onward) = backwards ? ("<=", "DESC", -1) : (">=", "ASC", 1);
        var sql =
            $"SELECT id, state FROM alarm_changes WHERE (time, id) {after} ($1, $2) ORDER BY time {order}, id {order} LIMIT $3";
        var id = fromId ?? (backwards ? long.MaxValue : 0);
        return Paged<StoredChange>(MostRowsInMemory, (connection, last, rows) =>
            connection.Rows(
                sql,
                row => new StoredChange(row.GetInt64(0), StoredAlarm.Read(row.GetString(1))),
                last?.State.TimeUtc ?? fromUtc,
                last?.Id + onward ?? id,
                rows
            )
        );
    }

    private static IEnumerable<T> ByTime<T>(IEnumerable<IEnumerable<T>> sequences)
        where T : StoredRow
    {
        var heads = new PriorityQueue<IEnumerator<T>, (DateTime, int Order)>();
        void Advance(IEnumerator<T> sequence, int order)
        {
            if (sequence.MoveNext())
            {
                heads.Enqueue(sequence, (sequence.Current.TimeUtc, order));
            }
        }

        foreach (var (order, sequence) in sequences.Index())
        {
            Advance(sequence.GetEnumerator(), order);
        }

        while (heads.TryDequeue(out var head, out var place))
        {
            yield return head.Current;
            Advance(head, place.Order);
        }
    }

    private IEnumerable<StoredStep> ReadLine(int line, int[] variables, Walk walk) =>
        ReadRows<StoredStep>(line, "estimates", walk, stored =>
        {
            var positions = stored.PositionsOf(layouts[line], variables);
            return (time, blob) =>
                new StoredStep(
                    line,
                    time,
                    Array.ConvertAll(positions, position =>
                        position < 0 ? (VariableValue?)null : StepCodec.ValueAt(blob, position)
                    )
                );
        });

    private IEnumerable<T> ReadRows<T>(
        int line,
        string column,
        Walk walk,
        Func<LineLayout, Func<DateTime, byte[], T>> decoderFor
    )
        where T : StoredRow
    {
        var name = layouts[line].Line;
        var (after, order) = walk.Backwards ? ("<=", "DESC") : (">=", "ASC");
        var sql =
            $"SELECT time, layout, {column} FROM steps WHERE line = (SELECT id FROM lines WHERE name = $1) AND time {after} $2 ORDER BY time {order} LIMIT $3";
        return Paged<T>(walk.MostRows, (connection, last, rows) =>
        {
            var next = last is null ? walk.FromUtc : walk.After(last.TimeUtc);
            Dictionary<long, Func<DateTime, byte[], T>> decoders = [];
            T Decode(SqliteDataReader row)
            {
                var time = row.GetTime(0);
                var layout = row.GetInt64(1);
                next = walk.After(time);
                if (!decoders.TryGetValue(layout, out var decode))
                {
                    decode = decoderFor(LineLayout.Load(connection, name, layout));
                    decoders[layout] = decode;
                }

                return decode(time, row.GetBlob(2));
            }

            // Thinning seeks each row in the index, so a month costs no more than an hour.
            using var command = connection.Prepare(sql);
            var page = command.With(name, next, walk.Interval > TimeSpan.Zero ? 1 : rows).Rows(Decode);
            while (
                walk.Interval > TimeSpan.Zero
                && page.Count < rows
                && command.With(name, next, 1).Rows(Decode) is [var another]
            )
            {
                page.Add(another);
            }

            return page;
        });
    }

    // Pages start small, as many readers want only a value or two.
    private IEnumerable<T> Paged<T>(int mostRows, Func<SqliteConnection, T?, int, List<T>> readPage)
        where T : class
    {
        T? last = null;
        for (var rows = FirstPageRows; ; rows = Math.Max(FirstPageRows, Math.Min(4 * rows, mostRows)))
        {
            var page = database.Read(connection => readPage(connection, last, rows));
            foreach (var row in page)
            {
                yield return last = row;
            }

            if (page.Count < rows)
            {
                yield break;
            }
        }
    }

    private sealed record Walk(DateTime FromUtc, bool Backwards, TimeSpan Interval, int MostRows)
    {
        public DateTime After(DateTime stepUtc)
        {
            if (Backwards)
            {
                return stepUtc.AddTicks(-1);
            }

            return Interval > TimeSpan.Zero
                ? new StepGrid(Interval).AtOrBefore(stepUtc) + Interval
                : stepUtc.AddTicks(1);
        }
    }
}
