using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Plant.Quantities;
using static SoftSensor.Monitoring.Thresholds.SilenceThresholds;

namespace SoftSensor.Monitoring.Signals;

/// <summary>Recognises a source that has failed by giving exactly 0 for every tag, as some gateways and historians do.</summary>
internal sealed class ZeroOutage(SignalChannel[] channels)
{
    private readonly double[] _lastRaw = new double[channels.Length];
    private readonly bool[] _isFresh = new bool[channels.Length];

    public bool IsUnderWay { get; private set; }

    /// <summary>Call before the channels take a tick's readings.</summary>
    public void Look(ReadOnlySpan<Reading> readings)
    {
        Array.Clear(_isFresh);
        foreach (var reading in readings)
        {
            _isFresh[reading.Signal] =
                channels[reading.Signal] is { IsConstant: false, Settings.Lab: false } && !double.IsNaN(reading.Value);
            _lastRaw[reading.Signal] = reading.Value;
        }

        var falls = 0;
        var slowFalls = 0;
        var oneStands = false;
        for (var signal = 0; signal < channels.Length; signal++)
        {
            if (_isFresh[signal] && _lastRaw[signal] != 0)
            {
                IsUnderWay = false;
                return;
            }

            // A log of changes would have shown this one's fall too.
            oneStands |= channels[signal] is { IsLoggedOnChange: true, Settings.Lab: false } && _lastRaw[signal] != 0;
            if (_isFresh[signal] && WasWellAboveZero(channels[signal]))
            {
                falls++;
                slowFalls += CanStopAtOnce(channels[signal].Target.Quantity) ? 0 : 1;
            }
        }

        IsUnderWay |= !oneStands && falls >= (slowFalls > 0 ? FewestFalls : FewestFastFalls);
    }

    public bool Hides(Reading reading) => IsUnderWay && reading.Value == 0 && !channels[reading.Signal].Settings.Lab;

    public void Persist(StateArchive archive) => IsUnderWay = archive.Keep("allZeros", IsUnderWay);

    private static bool CanStopAtOnce(Quantity quantity) =>
        quantity == Quantity.DO || quantity.Kind() is { Probe: null, IsSlow: false };

    private static bool WasWellAboveZero(SignalChannel channel) =>
        channel.Target.Quantity != Quantity.Aerating
        && channel.Last > (channel.Target.Quantity.Kind().Probe?.Errors.LargestZeroMgL ?? 0);
}
