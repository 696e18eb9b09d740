using SoftSensor.Monitoring.Lines;
using SoftSensor.Server.Clocks;
using SoftSensor.Server.Stepping;

namespace SoftSensor.Server.Storage;

/// <summary>
/// Stores one line's steps. A checkpoint is a hundred times the size of a step, so only some steps carry one: a restart repeats the
/// steps after it from their readings, and arrives at the same state.
/// </summary>
internal sealed class LineJournal(int line, Recovery recovery, WriteQueue queue) : ICheckpointSource
{
    public const int StepsPerCheckpoint = 60;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    // Starts at the line's position, so that the lines take turns.
    private long _steps = line;
    private (long Chain, int File)? _checkpointed;
    private Task _lastWrite = Task.CompletedTask;

    public Resumption? TakeResumption() => recovery.Take(line);

    public IReadOnlyList<Resumption> ReadAll() => recovery.ReadCheckpoints(line);

    public bool IsCheckpointDue(long chain) =>
        (_steps + 1) % StepsPerCheckpoint == 0 || (chain, queue.FileCount) != _checkpointed;

    /// <summary>Lets a line be one step ahead of the database and no more, unless the disk is failing or slow.</summary>
    public ValueTask WaitForLastStepAsync() => queue.WaitAsync(_lastWrite, Patience);

    public void Record(StepInput input, TakenStep taken)
    {
        // Should this step not be stored, the later ones cannot be repeated without a new checkpoint.
        var checkpointed = taken.Checkpoint is null ? _checkpointed : (taken.Chain, queue.FileCount);
        _checkpointed = null;
        _steps++;
        var step = new StepRecord(
            line,
            input.TimeUtc,
            taken.Chain,
            StepCodec.Pack(taken.Snapshot),
            StepCodec.Pack(input.Readings, input.TimeUtc)
        );
        _lastWrite = queue.Add(line, step, taken.Checkpoint);
        _checkpointed = checkpointed;
    }

    /// <summary>After a clean stop there are no steps to repeat, so an upgrade or a changed plant file starts from exactly this state.</summary>
    public void Close(LineCheckpoint? last) => _ = queue.Add(line, step: null, last);
}
