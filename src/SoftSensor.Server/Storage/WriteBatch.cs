using SoftSensor.Server.Alarms;
using SoftSensor.Server.Stepping;

namespace SoftSensor.Server.Storage;

/// <summary>One step of the line at a position in the plant file, packed for the database.</summary>
internal sealed record StepRecord(int Line, DateTime TimeUtc, long Chain, byte[] Estimates, byte[] Readings)
{
    private const int OverheadBytes = 120;

    public int SizeBytes => Estimates.Length + Readings.Length + OverheadBytes;
}

/// <summary>What waits for one transaction. It stays bounded however long the disk fails, by giving up its oldest history.</summary>
internal sealed class WriteBatch
{
    public const int MostStepBytes = 16 << 20;
    public const int MostAlarmChanges = 20_000;

    private long _stepBytes;

    public Queue<StepRecord> Steps { get; } = new();

    public Dictionary<int, LineCheckpoint> Checkpoints { get; } = [];

    public Queue<AlarmState> AlarmChanges { get; } = new();

    public Dictionary<string, AlarmState> Alarms { get; } = [];

    public Dictionary<string, LabResult> LabResults { get; } = [];

    public long DroppedSteps { get; private set; }

    /// <summary>Set after the first attempt to write the batch, whether or not it worked.</summary>
    public TaskCompletionSource Tried { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public bool IsEmpty => Steps.Count + Checkpoints.Count + Alarms.Count + LabResults.Count == 0;

    public void Add(StepRecord step)
    {
        Steps.Enqueue(step);
        _stepBytes += step.SizeBytes;
        while (_stepBytes > MostStepBytes)
        {
            DroppedSteps++;
            _stepBytes -= Steps.Dequeue().SizeBytes;
        }
    }

    public void Add(AlarmState change)
    {
        Alarms[change.Info.Name] = change;
        AlarmChanges.Enqueue(change);
        if (AlarmChanges.Count > MostAlarmChanges)
        {
            AlarmChanges.Dequeue();
        }
    }

    public void Append(WriteBatch later)
    {
        DroppedSteps += later.DroppedSteps;
        later.Steps.ToList().ForEach(Add);
        later.AlarmChanges.ToList().ForEach(Add);
        later.Alarms.ToList().ForEach(alarm => Alarms[alarm.Key] = alarm.Value);
        later.LabResults.ToList().ForEach(result => LabResults[result.Key] = result.Value);
        later.Checkpoints.ToList().ForEach(checkpoint => Checkpoints[checkpoint.Key] = checkpoint.Value);
    }
}
