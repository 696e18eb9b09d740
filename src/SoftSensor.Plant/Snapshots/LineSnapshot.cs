using System.Collections.Immutable;

namespace SoftSensor.Monitoring.Lines;

/// <summary>How far a value can be trusted.</summary>
public enum ValueQuality
{
    /// <summary>No reading has arrived yet: an estimate is the plant file's prior, and a measured value is NaN.</summary>
    Waiting,

    /// <summary>The filter is still forgetting its starting guess.</summary>
    Settling,

    Good,

    /// <summary>Too few healthy probes, or a model that fits this plant badly.</summary>
    Unconfirmed,

    /// <summary>The source is silent: an estimate is a pure prediction.</summary>
    NoCommunication,

    /// <summary>A measured value from a probe that is faulty or has no valid reading.</summary>
    SensorFailure,
}

/// <summary>Only a measured value can be NaN, which means that there is no current reading.</summary>
public readonly record struct VariableValue(double Value, ValueQuality Quality);

/// <summary>An alarm's last change. The message is empty until the alarm first changes.</summary>
public sealed record AlarmStatus(bool Active, DateTime ChangedUtc, string Message);

/// <summary>A line after one step. Values and alarms are in the order of its <see cref="LineCatalog"/>.</summary>
/// <param name="TimeUtc">The step's time.</param>
/// <param name="Values">Every variable.</param>
/// <param name="Alarms">Every alarm.</param>
/// <param name="ChangedAlarms">The positions of the alarms that were raised or cleared in this step.</param>
/// <param name="Notices">Sentences for the log, such as a restart of the filter.</param>
public sealed record LineSnapshot(
    DateTime TimeUtc,
    ImmutableArray<VariableValue> Values,
    ImmutableArray<AlarmStatus> Alarms,
    ImmutableArray<int> ChangedAlarms,
    ImmutableArray<string> Notices
)
{
    /// <summary>The same object until the line is judged anew. A step that was read back from the store has none.</summary>
    internal Verdict? Verdict { get; init; }

    /// <summary>Only a live step has one.</summary>
    internal LineAccount? Account { get; init; }

    /// <summary>The values of <see cref="LineCatalog.Drivers"/>. Only a live step has them.</summary>
    internal ImmutableArray<VariableValue> Drivers { get; init; } = [];
}
