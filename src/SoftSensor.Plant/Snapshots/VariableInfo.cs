namespace SoftSensor.Monitoring.Lines;

public enum VariableRole
{
    Estimate,
    StdDev,
    Measured,
    Forecast,
    ForecastStdDev,
    Indicator,
    Setpoint,
}

/// <summary>A published number. Its name is the NodeId, the gRPC variable and the CSV column.</summary>
/// <param name="Name">The full name, the line's included.</param>
/// <param name="Role">What the number says about its estimate.</param>
/// <param name="Unit">One of mg/L, mg/(L·h), 1/d, m³/d, kg/d, kWh, kWh/d, d and %, or empty.</param>
/// <param name="Description">A phrase for operators.</param>
/// <param name="RangeHigh">The top of the usual range, which starts at zero; values may exceed it.</param>
public sealed record VariableInfo(string Name, VariableRole Role, string Unit, string Description, double RangeHigh);
