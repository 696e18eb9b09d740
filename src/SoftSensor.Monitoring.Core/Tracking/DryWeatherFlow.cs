using System.Numerics;
using System.Runtime.InteropServices;
using SoftSensor.LineModels.Parts;
using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Statistics;
using static SoftSensor.Monitoring.Thresholds.DryWeatherThresholds;

namespace SoftSensor.Monitoring.Tracking;

/// <summary>Learns the dry-weather flow through the day, and from it how far rain has diluted the sewage.</summary>
internal sealed class DryWeatherFlow
{
    private readonly RunningMean[] _slots = new RunningMean[Slots];
    private readonly Complex[] _harmonics = new Complex[InfluentEquations.DailyHarmonics];
    private int _lastSlot;
    private RunningMean _ratio = new(1);
    private RunningMean _pastWetness = new(0);
    private RunningMean _pumpVariance = new(0);
    private RunningMean _flow;
    private double _highestFlow;
    private double _wetness;

    /// <summary>Its wetness lingers, because basins empty afterwards, and because a flow held at the plant's limit looks dry at the day's peak.</summary>
    public Rain Rain => new(1 / Dilution(_ratio.Value), Math.Max(_pastWetness.Value, _wetness), SpillShare, FlushShare);

    public double FlowOverUsual => _ratio.Value;

    public ReadOnlySpan<Complex> Harmonics => _harmonics;

    /// <summary>A sewer overflows only once the plant takes all that it can.</summary>
    private double SpillShare => _flow.Value >= AtLimitShare * _highestFlow ? 1 : FlushShare;

    /// <summary>A sewer gives up or holds back some of its load only while its flow changes.</summary>
    private double FlushShare
    {
        get
        {
            var now = Math.Min(_wetness, Rain.MostWetness);
            var past = Math.Min(_pastWetness.Value, Rain.MostWetness);
            return now == past
                ? LeastFlushShare
                : Math.Max(LeastFlushShare, Math.Abs(now - past) / Math.Max(now, past));
        }
    }

    /// <summary>The usual flow at this time of day, or NaN if that time has not been seen yet.</summary>
    public double At(DateTime timeUtc)
    {
        var position = (timeUtc.TimeOfDay.TotalDays * Slots) - 0.5 + Slots;
        var before = _slots[(int)position % Slots];
        var after = _slots[((int)position + 1) % Slots];
        return Math.Min(before.Weight, after.Weight) < 0.5 / Slots
            ? double.NaN
            : double.Lerp(before.Value, after.Value, position % 1);
    }

    public void Add(DateTime timeUtc, double flow, double days)
    {
        var usual = At(timeUtc);
        var ratio = usual > 0 ? Math.Min(flow / usual, LargestRatio) : 1;
        _ratio.Add(ratio, days, RatioMemoryDays);
        _pumpVariance.Add(Math.Pow(ratio - _ratio.Value, 2), days, PumpMemoryDays);

        _flow.Add(flow, days, RatioMemoryDays);
        _highestFlow = Math.Max(_flow.Value, _highestFlow * Math.Exp(-days / HighestFlowMemoryDays));

        // Rain shows with the first reading that is higher than a pump's start would give.
        var beyondPumps = ratio - (PumpStdDevs * Math.Sqrt(_pumpVariance.Value));
        _wetness = Math.Log(Dilution(Math.Max(_ratio.Value, beyondPumps)));
        _pastWetness.Add(Math.Log(Dilution(_ratio.Value)), days, WetnessMemoryDays);

        var slotNow = (int)(timeUtc.TimeOfDay.TotalDays * Slots);
        if (slotNow != _lastSlot)
        {
            _lastSlot = slotNow;
            FindHarmonics();
        }

        // Rain still counts a little, so that a lasting rise in flow becomes the new dry weather within weeks.
        var isWet = usual > 0 && _ratio.Value > DryRatio;
        _slots[slotNow].Add(isWet ? Math.Min(flow, DryRatio * usual) : flow, days, MemoryDays / Slots);
    }

    public void Persist(StateArchive archive)
    {
        archive.KeepAll("slots", MemoryMarshal.Cast<RunningMean, double>(_slots.AsSpan()));
        _ratio = archive.Keep("ratio", _ratio);
        _pumpVariance = archive.Keep("pumpVariance", _pumpVariance);
        _flow = archive.Keep("flow", _flow);
        _highestFlow = archive.Keep("highestFlow", _highestFlow);
        _wetness = archive.Keep("wetness", _wetness);
        _pastWetness = archive.Keep("pastWetness", _pastWetness);
        _lastSlot = archive.Keep("lastSlot", _lastSlot);
        archive.KeepAll("harmonics", MemoryMarshal.Cast<Complex, double>(_harmonics.AsSpan()));
    }

    private void FindHarmonics()
    {
        var total = 0.0;
        foreach (var slot in _slots)
        {
            total += slot.Weight > 0 ? slot.Value : double.NaN;
        }

        for (var cycles = 1; total > 0 && cycles <= _harmonics.Length; cycles++)
        {
            var mean = Complex.Zero;
            for (var slot = 0; slot < Slots; slot++)
            {
                mean += Complex.FromPolarCoordinates(
                    _slots[slot].Value / total,
                    Math.Tau * cycles * (slot + 0.5) / Slots
                );
            }

            _harmonics[cycles - 1] = mean;
        }
    }

    private static double Dilution(double flowOverUsual) =>
        1 + ((flowOverUsual - 1) * Math.Clamp((flowOverUsual - DryRatio) / (WetRatio - DryRatio), 0, 1));
}
