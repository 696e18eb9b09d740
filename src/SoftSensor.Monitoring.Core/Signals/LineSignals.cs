using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.PlantFiles;
using static SoftSensor.Monitoring.Thresholds.SilenceThresholds;

namespace SoftSensor.Monitoring.Signals;

/// <summary>All of a line's signals, and whether their source has fallen silent.</summary>
internal sealed class LineSignals
{
    private readonly TimeSpan _step;
    private readonly SignalChannel[] _channels;
    private readonly ZeroOutage _outage;

    public LineSignals(LineSettings line, TimeSpan step)
    {
        _step = step;
        _channels = [.. line.Signals.Select((_, signal) => new SignalChannel(line, signal))];
        _outage = new ZeroOutage(_channels);
    }

    public DateTime NowUtc { get; private set; }

    /// <summary>The time of the newest valid reading, or of the first tick if there has been none.</summary>
    public DateTime HeardUtc { get; private set; }

    public bool HasHeard { get; private set; }

    public bool IsSilent { get; private set; }

    /// <summary>Whether the source gives exactly 0 for every signal, which counts as no reading.</summary>
    public bool ReadsAllZeros => _outage.IsUnderWay;

    public IReadOnlyList<SignalChannel> All => _channels;

    public SignalChannel this[int signal] => _channels[signal];

    public SignalChannel[] Measuring(Func<SignalTarget, bool> wanted) =>
        [.. _channels.Where(channel => wanted(channel.Target))];

    /// <summary>The mean over the last tick of those channels that are in force, or NaN if none is.</summary>
    public double Held(SignalChannel[] channels)
    {
        var sum = 0.0;
        var count = 0;
        foreach (var channel in channels)
        {
            if (channel.IsConstant || (!IsSilent && channel.IsCurrent(NowUtc)))
            {
                sum += channel.Mean;
                count++;
            }
        }

        return sum / count;
    }

    /// <summary>Sets the clock without a tick: at the start, or when time has gone backwards or far forwards.</summary>
    public void JumpTo(DateTime timeUtc)
    {
        NowUtc = timeUtc;
        if (HeardUtc == default || HeardUtc > timeUtc)
        {
            HeardUtc = timeUtc;
        }
    }

    /// <summary>Takes the readings, in time order, of the tick that ends at <paramref name="endUtc"/>.</summary>
    public void Tick(DateTime endUtc, ReadOnlySpan<Reading> readings)
    {
        foreach (var channel in _channels)
        {
            channel.BeginTick(NowUtc);
        }

        _outage.Look(readings);
        foreach (var reading in readings)
        {
            if (!_channels[reading.Signal].IsConstant && !_outage.Hides(reading))
            {
                _channels[reading.Signal].Add(reading);
            }
        }

        foreach (var channel in _channels)
        {
            channel.EndTick(endUtc);
            if (!channel.Settings.Lab && !double.IsNaN(channel.Fresh))
            {
                HeardUtc = endUtc;
                HasHeard = true;
            }
        }

        NowUtc = endUtc;
        var leastMinutes = Math.Min(SilentMinutes, SilentSteps * _step.TotalMinutes);
        IsSilent = (endUtc - HeardUtc).TotalMinutes >= Math.Max(leastMinutes, LongestQuietMinutes());
    }

    public void Persist(StateArchive archive)
    {
        NowUtc = archive.Keep("now", NowUtc);
        HeardUtc = archive.Keep("heard", HeardUtc);
        HasHeard = archive.Keep("hasHeard", HasHeard);
        _outage.Persist(archive);
    }

    /// <summary>How long a working source may give no reading at all.</summary>
    private double LongestQuietMinutes()
    {
        var paced = 0;
        var onChange = 0;
        var ofAll = double.PositiveInfinity;
        var ofOnChange = double.PositiveInfinity;
        foreach (var channel in _channels)
        {
            if (channel.Settings.Lab || channel.Interval == TimeSpan.Zero)
            {
                continue;
            }

            paced++;
            ofAll = Math.Min(ofAll, channel.LongestQuiet.TotalMinutes);
            if (channel.IsLoggedOnChange)
            {
                onChange++;
                ofOnChange = Math.Min(ofOnChange, channel.LongestQuiet.TotalMinutes);
            }
        }

        if (paced == 0)
        {
            return HasHeard ? UnknownPaceMinutes : 0;
        }

        // Where most signals have a deadband, the rest have one too, and are only too noisy to stay inside it for long.
        return 2 * onChange > paced ? ofOnChange : ofAll;
    }
}
