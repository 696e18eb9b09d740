using System.Collections.Immutable;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Monitoring.Variables;

/// <summary>A line's flows, air, doses and temperatures, as the model takes them.</summary>
internal sealed class DriverVariables(string line, LineSignals signals)
{
    private readonly SignalChannel[] _channels = signals.Measuring(target =>
        !target.IsProbe && target.Quantity != Quantity.Aerating
    );

    public ImmutableArray<VariableInfo> Infos => [.. _channels.Select(Describe)];

    public ImmutableArray<VariableValue> Read() => [.. _channels.Select(Read)];

    private VariableInfo Describe(SignalChannel channel)
    {
        var (unit, what, rangeHigh) = channel.Target.Quantity switch
        {
            Quantity.Temperature => ("°C", "Temperature", 30),
            Quantity.Airflow => ("m³/h", "Airflow", 200),
            Quantity.MetalDose or Quantity.CarbonDose => ("kg/d", "Dose", 100),
            _ => ("m³/d", "Flow", 200),
        };
        var source = channel.IsConstant ? "as the plant file gives it" : "as measured";
        return new($"{line}.{channel.Name}", VariableRole.Measured, unit, $"{what}, {source}", rangeHigh);
    }

    private VariableValue Read(SignalChannel channel) =>
        channel switch
        {
            { IsConstant: true } => new(channel.Last, ValueQuality.Good),
            { Last: double.NaN } => new(double.NaN, ValueQuality.Waiting),
            _ when signals.IsSilent => new(double.NaN, ValueQuality.NoCommunication),
            _ when channel.IsCurrent(signals.NowUtc) => new(channel.Last, ValueQuality.Good),
            _ => new(double.NaN, ValueQuality.SensorFailure),
        };
}
