using System.Collections.Immutable;
using System.Runtime.InteropServices;
using SoftSensor.Estimation.Filters;
using SoftSensor.LineModels.Parts;
using SoftSensor.Monitoring.Learning;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Thresholds;

namespace SoftSensor.Monitoring.Variables;

/// <summary>Names what a line publishes, and reads the values and their quality off its filter.</summary>
internal sealed class LineVariables
{
    // No band is narrower than this share of the usual range: the model is never exact.
    private const double LeastStdDevShare = 1e-4;

    // The filter takes the shape of a probe's delay as known, and a T90 does not give it.
    private const double LagWidening = 1.2;

    private readonly ITickResult _line;
    private readonly LineLearning _learning;
    private readonly OutputEstimates _outputs;
    private readonly List<VariableInfo> _infos = [];
    private readonly List<Func<VariableValue>> _readers = [];
    private ValueQuality _quality;

    public LineVariables(ITickResult line, LineLearning learning)
    {
        _line = line;
        _learning = learning;
        _outputs = new OutputEstimates(line.Equations.Model);
        var equations = line.Equations;
        var settings = line.Equations.Line;
        for (var tank = 0; tank < settings.Tanks.Count; tank++)
        {
            equations.Outputs.Where(output => output.Tank == tank).ToList().ForEach(AddOutput);
            AddPhase(settings, tank);
        }

        equations.Outputs.Where(output => output.Tank < 0).ToList().ForEach(AddOutput);
        AddIndicator(
            new VariableInfo(
                $"{settings.Name}.ModelFit",
                VariableRole.Indicator,
                "%",
                $"How well the plant file and the model explain the plant; poor from under {FitThresholds.PoorPercent} until it is back at {FitThresholds.PoorPercent + FitThresholds.HysteresisPercent}",
                100
            ),
            () => line.Fit.Percent
        );
        AddIndicator(
            new VariableInfo(
                $"{settings.Name}.Confirmed",
                VariableRole.Indicator,
                "",
                "1 while the estimates that have no probe are of good quality, else 0",
                1
            ),
            () => _quality == ValueQuality.Good ? 1 : 0
        );
    }

    public IReadOnlyList<VariableInfo> Infos => _infos;

    /// <summary>The quality of the hidden states, as of the last read.</summary>
    public ValueQuality Quality => _quality;

    public ImmutableArray<VariableValue> Read()
    {
        _line.Filter.Estimate(_outputs);
        _quality = Reservations.Of(_line).Quality();
        var values = new VariableValue[_readers.Count];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = _readers[index]();
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(values);
    }

    private void AddOutput(LineOutput output)
    {
        var probes = _line
            .Probes.Where(probe => _line.Equations.OutputOf(probe.Equations.Target) == output.Index)
            .ToArray();
        var standIn = _learning.StandInFor(output);
        var widening = probes.Any(probe => !probe.IsLab && probe.Equations.Lags.Count > 0) ? LagWidening : 1;
        Estimate Modelled() => new(_outputs.Values[output.Index], widening * _outputs.StdDevs[output.Index]);
        var isPhosphate = output.Quantity == nameof(Quantity.PO4);
        ValueQuality Quality() =>
            _quality switch
            {
                ValueQuality.Unconfirmed when CountBelieved(probes) > 0 => ValueQuality.Good,
                ValueQuality.Good when isPhosphate && !SeesPhosphate() => ValueQuality.Unconfirmed,
                _ => _quality,
            };
        AddEstimate(
            output.Variable,
            VariableRole.StdDev,
            standIn is null ? Modelled : () => standIn.Improve(Modelled()),
            Quality
        );
        foreach (var probe in probes)
        {
            var name = $"{_line.Equations.Line.Name}.{probe.Equations.Name}.Measured";
            Add(
                output.Variable with
                {
                    Name = name,
                    Role = VariableRole.Measured,
                    Description = $"{output.Variable.Description}: the last reading",
                },
                () => Measured(probe, _line.Signals)
            );
        }

        if (_learning.ForecastOf(output) is { } forecast)
        {
            var info = output.Variable with
            {
                Name = $"{output.Variable.Name}.Forecast",
                Role = VariableRole.Forecast,
                Description = $"{output.Variable.Description}: forecast",
            };
            AddEstimate(
                info,
                VariableRole.ForecastStdDev,
                () => _line.HasStarted ? forecast.Current : Modelled(),
                Quality
            );
        }
    }

    /// <summary>What says that the estimates are unconfirmed is itself sound.</summary>
    private void AddIndicator(VariableInfo info, Func<double> read) =>
        Add(info, () => new VariableValue(read(), _quality == ValueQuality.Unconfirmed ? ValueQuality.Good : _quality));

    private void AddPhase(LineSettings settings, int tank)
    {
        var air = _line.Aeration.FirstOrDefault(aerated => aerated.Tank == tank);
        var info = new VariableInfo(
            $"{settings.Name}.{settings.Tanks[tank].Name}.Phase",
            VariableRole.Estimate,
            "",
            "1 while aerobic, 0 while anoxic",
            1
        );

        // An untagged phase is a toss-up without DO, and wrong one time in a hundred with it.
        double StdDev() =>
            air switch
            {
                not { IsIntermittent: true, PhaseIsTagged: false } => 0,
                { Knowledge: AirKnowledge.Assumed } => 0.5,
                _ => 0.1,
            };
        AddEstimate(
            info,
            VariableRole.StdDev,
            () => new Estimate(air is { IsAnoxic: false } ? 1 : 0, StdDev()),
            () => _quality
        );
    }

    private void AddEstimate(VariableInfo info, VariableRole bandRole, Func<Estimate> read, Func<ValueQuality> quality)
    {
        // The band is read straight after its value, and takes what that found.
        var estimate = default(Estimate);
        var status = default(ValueQuality);
        VariableValue ReadValue()
        {
            estimate = read();
            status = quality();
            return new VariableValue(Math.Max(0, estimate.Value), status);
        }

        Add(info, ReadValue);
        Add(
            info with
            {
                Name = $"{info.Name}.StdDev",
                Role = bandRole,
                Description = $"{info.Description}: standard deviation",
            },
            () =>
                new VariableValue(
                    Math.Max(
                        _line.HasStarted ? estimate.StdDev : 0.25 * info.RangeHigh,
                        LeastStdDevShare * info.RangeHigh
                    ),
                    status
                )
        );
    }

    private void Add(VariableInfo info, Func<VariableValue> read)
    {
        _infos.Add(info);
        _readers.Add(read);
    }

    public static VariableValue Measured(IProbeStatus probe, LineSignals signals)
    {
        var channel = probe.Channel;
        var value = channel.InvalidSinceUtc is null && channel.IsCurrent(signals.NowUtc) ? channel.Last : double.NaN;
        var quality = probe switch
        {
            { Channel: { Last: double.NaN, InvalidSinceUtc: null } } => ValueQuality.Waiting,
            _ when signals.IsSilent => ValueQuality.NoCommunication,
            { IsAtCeiling: true, IsLeftOut: false } when !double.IsNaN(value) => ValueQuality.Unconfirmed,
            { IsLeftOut: false, StuckAt: null } when !double.IsNaN(value) => ValueQuality.Good,
            _ => ValueQuality.SensorFailure,
        };
        return new VariableValue(value, quality);
    }

    /// <summary>No other probe says anything of phosphate.</summary>
    private bool SeesPhosphate() =>
        _line.Probes.Any(probe => probe.Quantity == Quantity.PO4 && probe.IsBelieved(_line.Signals.NowUtc));

    private int CountBelieved(IProbeStatus[] probes)
    {
        var count = 0;
        foreach (var probe in probes)
        {
            count += !probe.IsLab && probe.IsBelieved(_line.Signals.NowUtc) ? 1 : 0;
        }

        return count;
    }
}
