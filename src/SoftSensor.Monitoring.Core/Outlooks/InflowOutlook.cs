using System.Numerics;
using SoftSensor.LineModels.Lines;
using SoftSensor.LineModels.Parts;
using SoftSensor.Monitoring.Results;

namespace SoftSensor.Monitoring.Outlooks;

/// <summary>The flows to expect: the learned day, plus the present departure from it, which fades as rain does.</summary>
internal sealed class InflowOutlook
{
    private const int SlotsPerDay = 96;
    private const double FadingDays = 4.0 / 24;

    private readonly Complex[] _flowHarmonics;
    private readonly DateTime _startUtc;
    private readonly double[] _inputs;
    private readonly double[] _usualM3PerDay = new double[SlotsPerDay];
    private readonly double _flowRatio,
        _rainRatio;

    public InflowOutlook(ITickResult line)
    {
        _flowHarmonics = [.. line.Flows.Harmonics];
        _startUtc = line.Signals.NowUtc;
        _inputs = [.. line.Filter.Inputs];
        var flows = line.Equations.Flows;
        for (var slot = 0; slot < SlotsPerDay; slot++)
        {
            line.Flows.SetUsual(_inputs, _startUtc.AddDays((slot + 0.5) / SlotsPerDay));
            _usualM3PerDay[slot] = _inputs[flows.Influent.Index];
        }

        _flowRatio = line.Flows.FlowOverUsual;
        _rainRatio = (1 / line.Flows.SewageShare) - 1;
        MeanM3PerDay = _inputs[flows.UsualInfluent.Index];
    }

    public double MeanM3PerDay { get; }

    public double InfluentM3PerDay(double daysAhead) =>
        _usualM3PerDay[(int)(daysAhead * SlotsPerDay) % SlotsPerDay]
        * (1 + ((_flowRatio - 1) * Math.Exp(-daysAhead / FadingDays)));

    /// <summary>Fills in the inputs of the line's model.</summary>
    public void Set(LineEquations equations, Span<double> inputs, double daysAhead)
    {
        _inputs.CopyTo(inputs);
        inputs[equations.Flows.Influent.Index] = InfluentM3PerDay(daysAhead);
        var dilution = 1 + (_rainRatio * Math.Exp(-daysAhead / FadingDays));
        equations.Influent.SetInputs(
            inputs,
            _startUtc.AddDays(daysAhead),
            new Rain(1 / dilution, Math.Log(dilution)),
            _flowHarmonics
        );
    }
}
