using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Diagnosis;
using SoftSensor.Monitoring.Statistics;

namespace SoftSensor.Planning.Savings;

/// <summary>A mean over the last 24 whole hours, in which the daily pattern cancels.</summary>
internal sealed class LastDay
{
    private readonly HourlyRecord _hours = new(TimeSpan.HoursPerDay + 1);
    private RunningMean _thisHour;
    private long _hour;
    private double _mean = double.NaN;

    /// <summary>In the first hour, the mean so far.</summary>
    public double Mean => double.IsNaN(_mean) ? _thisHour.Value : _mean;

    public void Add(double value, double days, DateTime endUtc)
    {
        var hour = endUtc.AddDays(-days / 2).Ticks / TimeSpan.TicksPerHour;
        if (hour != _hour)
        {
            _hour = hour;
            _thisHour = default;
            _mean = _hours.Mean(hour - TimeSpan.HoursPerDay, hour - 1);
        }

        _thisHour.Add(value, days, memory: 1);
        _hours.Set(hour, _thisHour.Value);
    }

    public void Persist(StateArchive archive)
    {
        _hours.Persist(archive);
        _thisHour = archive.Keep("thisHour", _thisHour);
        _hour = (long)archive.Keep("hour", (double)_hour);
        _mean = archive.Keep("mean", _mean);
    }
}
