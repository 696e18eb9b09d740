using Microsoft.Data.Sqlite;
using SoftSensor.Monitoring.Lines;

namespace SoftSensor.Server.Storage;

/// <summary>
/// Sums up one line's steps by the hour, so that months can be read without them. Only an hour whose steps were
/// all seen once is stored. Any other, as at a restart or when the clock is set back, is read step by step.
/// </summary>
internal sealed class HourWriter(SqliteConnection connection, long lineId, long layoutId)
{
    public static readonly StepGrid Hours = new(TimeSpan.FromHours(1));

    private Summary[]? _summaries;
    private DateTime _lastStepUtc;

    /// <summary>Call once the step is in its table.</summary>
    public void Add(StepRecord step)
    {
        var hourUtc = Hours.AtOrBefore(step.TimeUtc);
        if (hourUtc != Hours.AtOrBefore(_lastStepUtc))
        {
            Store();
            Begin(hourUtc, StepCodec.CountValues(step.Estimates));
        }
        else if (step.TimeUtc <= _lastStepUtc)
        {
            _summaries = null;
        }

        for (var position = 0; position < _summaries?.Length; position++)
        {
            _summaries[position].Add(Summary.Of(StepCodec.ValueAt(step.Estimates, position)));
        }

        _lastStepUtc = step.TimeUtc;
    }

    private void Begin(DateTime hourUtc, int variables)
    {
        connection.Run("DELETE FROM hours WHERE line = $1 AND time = $2", lineId, hourUtc);
        var steps = connection.Number(
            "SELECT count(*) FROM steps WHERE line = $1 AND time >= $2 AND time < $3",
            lineId,
            hourUtc,
            hourUtc + Hours.Step
        );
        _summaries = steps == 1 ? new Summary[variables] : null;
    }

    private void Store()
    {
        if (_summaries is not null)
        {
            connection.Run(
                "INSERT INTO hours (line, time, layout, summaries) VALUES ($1, $2, $3, $4)",
                lineId,
                Hours.AtOrBefore(_lastStepUtc),
                layoutId,
                Summary.Pack(_summaries)
            );
        }
    }
}
