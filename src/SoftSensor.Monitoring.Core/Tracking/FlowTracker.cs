using System.Numerics;
using SoftSensor.Estimation.Models;
using SoftSensor.LineModels.Lines;
using SoftSensor.LineModels.Parts;
using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Statistics;
using static SoftSensor.Monitoring.Thresholds.FlowThresholds;

namespace SoftSensor.Monitoring.Tracking;

/// <summary>Supplies the model with flows, temperature and the calendar, and with their usual values when a signal is absent.</summary>
internal sealed class FlowTracker(LineEquations equations, LineSignals signals) : IFlowStatus
{
    private readonly double _volumeM3 = equations.Line.Tanks.Sum(tank => tank.VolumeM3);
    private readonly SignalChannel[] _influent = signals.Measuring(target => target.IsInfluentFlow);
    private readonly SignalChannel[] _return = signals.Measuring(target => target.Place == Place.ReturnSludge);
    private readonly SignalChannel[] _waste = signals.Measuring(target => target.Place == Place.WasteSludge);
    private readonly SignalChannel[] _recycle = signals.Measuring(target => target.Place == Place.InternalRecycle);
    private readonly SignalChannel[] _temperature = signals.Measuring(target =>
        target is { Place: Place.Tank, Quantity: Quantity.Temperature }
    );
    private readonly TankPump[] _pumps = [.. PumpsOf(equations, signals)];
    private readonly DryWeatherFlow _dryWeather = new();
    private RunningMean _usualInfluent,
        _usualReturn,
        _usualWaste,
        _usualRecycle;

    private double _celsius = AssumedCelsius;

    public bool InfluentIsKnown { get; private set; }

    public double SewageShare => Rain.SewageShare;

    public double FlowOverUsual => InfluentIsKnown ? _dryWeather.FlowOverUsual : 1;

    public ReadOnlySpan<Complex> Harmonics => _dryWeather.Harmonics;

    public bool IsStorm => Rain.Wetness * Rain.SpillShare > StormWetness;

    public Rain Rain => InfluentIsKnown ? _dryWeather.Rain : new(SewageShare: 1, Wetness: 0);

    private double UsualInfluent =>
        _usualInfluent.Value > LeastInfluentPerVolume * _volumeM3
            ? _usualInfluent.Value
            : _volumeM3 / AssumedRetentionDays;

    private double UsualReturn => _usualReturn.Value > 0 ? _usualReturn.Value : UsualInfluent;

    private double UsualWaste => _usualWaste.Value > 0 ? _usualWaste.Value : AssumedWaste;

    private double AssumedWaste =>
        equations.Line.WasteFrom is null
            ? _volumeM3 / AssumedSludgeAgeDays * UsualReturn / (UsualReturn + UsualInfluent)
            : _volumeM3 / AssumedSludgeAgeDays;

    private double UsualRecycle =>
        _usualRecycle.Weight > 0 ? _usualRecycle.Value : AssumedRecyclePerInfluent * UsualInfluent;

    /// <summary>Sets the inputs for the tick that has just ended.</summary>
    public void Follow(Span<double> inputs, double days)
    {
        var middleUtc = signals.NowUtc.AddDays(-days / 2);
        var influent = signals.Held(_influent);
        InfluentIsKnown = !double.IsNaN(influent);
        if (InfluentIsKnown)
        {
            _dryWeather.Add(middleUtc, influent, days);
        }

        if (signals.Held(_temperature) is var celsius and not double.NaN)
        {
            _celsius = celsius;
        }

        SetUsual(inputs, middleUtc);
        var flows = equations.Flows;
        Take(influent, ref inputs[flows.Influent.Index], ref _usualInfluent, days);
        Take(signals.Held(_return), ref inputs[flows.ReturnSludge.Index], ref _usualReturn, days);
        Take(signals.Held(_waste), ref inputs[flows.WasteSludge.Index], ref _usualWaste, days);
        Take(signals.Held(_recycle), ref inputs[flows.InternalRecycle.Index], ref _usualRecycle, days);
        foreach (var pump in _pumps)
        {
            Take(signals.Held(pump.Channels), ref inputs[pump.Input.Index], ref pump.Usual, days);
        }
    }

    public void SetUsual(Span<double> inputs, DateTime timeUtc)
    {
        SetFlows(inputs, _dryWeather.At(timeUtc) is var usual and not double.NaN ? usual : UsualInfluent, UsualWaste);
        equations.Influent.SetInputs(inputs, timeUtc, Rain, _dryWeather.Harmonics);
    }

    /// <summary>Sets the inputs assumed for the weeks before the first reading.</summary>
    public void SetPast(Span<double> inputs)
    {
        // One reading of a waste pump that runs in bursts says nothing of its mean.
        var plausible =
            _waste.Any(channel => channel.IsConstant)
            || (UsualWaste > AssumedWaste / PlausibleWasteRatio && UsualWaste < PlausibleWasteRatio * AssumedWaste);
        SetFlows(inputs, UsualInfluent, plausible ? UsualWaste : AssumedWaste);
        equations.Influent.SetPastInputs(inputs);
    }

    /// <summary>What is usual was learned from each signal alone, so it holds for as long as that signal does.</summary>
    public void Persist(StateArchive archive, PlantChanges changes)
    {
        bool Holds(SignalChannel[] channels) => Array.TrueForAll(channels, channel => changes.SameSignal(channel.Name));
        RunningMean Keep(string name, SignalChannel[] channels, RunningMean usual) =>
            Holds(channels) ? archive.Keep(name, usual) : usual;

        _usualInfluent = Keep("influent", _influent, _usualInfluent);
        _usualReturn = Keep("return", _return, _usualReturn);
        _usualWaste = Keep("waste", _waste, _usualWaste);
        _usualRecycle = Keep("recycle", _recycle, _usualRecycle);
        foreach (var pump in _pumps)
        {
            pump.Usual = Keep(pump.StoredName, pump.Channels, pump.Usual);
        }

        if (Holds(_temperature))
        {
            _celsius = archive.Keep("celsius", _celsius);
        }

        if (Holds(_influent))
        {
            _dryWeather.Persist(archive.Under("dryWeather"));
        }
    }

    private static IEnumerable<TankPump> PumpsOf(LineEquations equations, LineSignals signals)
    {
        if (equations.MetalDose is { } metal)
        {
            yield return new(metal, signals.Measuring(target => target.Quantity == Quantity.MetalDose), "dose");
        }

        foreach (var (measured, input) in equations.TankInputs)
        {
            var channels = signals.Measuring(target => target == measured);
            yield return new(input, channels, channels[0].Name);
        }
    }

    private static void Take(double flow, ref double input, ref RunningMean usual, double days)
    {
        if (!double.IsNaN(flow))
        {
            input = flow;
            usual.Add(flow, Math.Max(days, ShortestWeightDays), MemoryDays);
        }
    }

    private void SetFlows(Span<double> inputs, double influent, double waste)
    {
        var flows = equations.Flows;
        inputs[flows.Influent.Index] = influent;
        inputs[flows.UsualInfluent.Index] = UsualInfluent;
        inputs[flows.WasteSludge.Index] = inputs[flows.UsualWasteSludge.Index] = waste;
        inputs[flows.ReturnSludge.Index] = UsualReturn;
        inputs[flows.InternalRecycle.Index] = UsualRecycle;
        inputs[equations.Celsius.Index] = _celsius;
        foreach (var pump in _pumps)
        {
            inputs[pump.Input.Index] = pump.Usual.Value;
        }
    }

    /// <summary>A dose into a tank or a recycle from it, which is taken to be off until it has been read.</summary>
    private sealed class TankPump(InputVariable input, SignalChannel[] channels, string storedName)
    {
        private RunningMean _usual;

        public InputVariable Input => input;

        public SignalChannel[] Channels => channels;

        public string StoredName => storedName;

        public ref RunningMean Usual => ref _usual;
    }
}
