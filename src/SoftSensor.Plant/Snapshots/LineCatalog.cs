using System.Collections.Immutable;

namespace SoftSensor.Monitoring.Lines;

/// <summary>Everything that a line publishes, in the order of a snapshot's values and alarms.</summary>
public sealed record LineCatalog(string Line, ImmutableArray<VariableInfo> Variables, ImmutableArray<AlarmInfo> Alarms)
{
    /// <summary>The flows, air, doses and temperatures that drive the model. They are stored and shown, but are the PLC's to publish.</summary>
    internal ImmutableArray<VariableInfo> Drivers { get; init; } = [];
}
