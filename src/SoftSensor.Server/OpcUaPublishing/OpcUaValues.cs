using SoftSensor.Monitoring.Lines;
using SoftSensor.OpcUa.Server;
using SoftSensor.OpcUa.Types;

namespace SoftSensor.Server.OpcUaPublishing;

/// <summary>A line's variables in the terms of OPC UA Part 8.</summary>
internal static class OpcUaValues
{
    private const int NoUnitId = -1;

    private static readonly Dictionary<string, (int UneceId, string Name)> Units = new()
    {
        ["mg/L"] = (19761, "milligram per litre"),
        ["mg/(L·h)"] = (NoUnitId, "milligram per litre and hour"),
        ["1/d"] = (4536625, "reciprocal day"),
        ["d"] = (4473177, "day"),
        ["%"] = (20529, "percent"),
        ["°C"] = (4408652, "degree Celsius"),
        ["m³/d"] = (4666674, "cubic metre per day"),
        ["m³/h"] = (5067080, "cubic metre per hour"),
        ["kg/d"] = (4600624, "kilogram per day"),
        ["kWh"] = (4937544, "kilowatt hour"),
        ["kWh/d"] = (NoUnitId, "kilowatt hour per day"),
    };

    public static VariableDefinition Define(VariableInfo variable) =>
        new()
        {
            Description = variable.Description,
            Range = new() { Low = 0, High = variable.RangeHigh },
            Unit = variable.Unit is "" ? null : UnitOf(variable.Unit),
            HasHistory = true,
        };

    /// <summary>No number is ever good or uncertain: an HMI would show NaN, or worse, zero.</summary>
    public static StatusCode StatusOf(VariableValue value) =>
        value.Quality switch
        {
            ValueQuality.Waiting => StatusCode.BadWaitingForInitialData,
            ValueQuality.SensorFailure => StatusCode.BadSensorFailure,
            ValueQuality.NoCommunication => double.IsFinite(value.Value)
                ? StatusCode.UncertainNoCommunicationLastUsableValue
                : StatusCode.BadNoCommunication,
            _ when !double.IsFinite(value.Value) => StatusCode.BadNoData,
            ValueQuality.Good => StatusCode.Good,
            ValueQuality.Settling => StatusCode.UncertainInitialValue,
            _ => StatusCode.UncertainSubNormal,
        };

    private static EUInformation UnitOf(string symbol)
    {
        var (id, name) = Units.GetValueOrDefault(symbol, (NoUnitId, symbol));
        return new()
        {
            NamespaceUri = "http://www.opcfoundation.org/UA/units/un/cefact",
            UnitId = id,
            DisplayName = new(symbol),
            Description = new(name, "en"),
        };
    }
}
