using SoftSensor.Server.Alarms;
using SoftSensor.Server.Stepping;

namespace SoftSensor.Server.Storage;

/// <summary>Where lines and the alarm board leave what is to be stored. Adding never waits for the disk.</summary>
internal sealed class WriteQueue
{
    // Lets the lines that step together share one transaction.
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(100);

    private readonly object _gate = new();
    private WriteBatch _batch = new();
    private bool _isUrgent;
    private bool _isClosed;
    private volatile bool _isFailing;
    private volatile bool _isSlow;
    private volatile int _fileCount;

    /// <summary>Whether the last attempt to write failed. Nobody waits for a write then.</summary>
    public bool IsFailing => _isFailing;

    /// <summary>Grows when a new file replaces a damaged one, and so needs every checkpoint again.</summary>
    public int FileCount => _fileCount;

    /// <summary>Each of these returns a task for <see cref="WaitAsync"/> or <see cref="Wait"/>.</summary>
    public Task Add(int line, StepRecord? step, LineCheckpoint? checkpoint) =>
        Add(batch =>
        {
            if (step is not null)
            {
                batch.Add(step);
            }

            if (checkpoint is not null)
            {
                batch.Checkpoints[line] = checkpoint;
            }
        });

    public Task Add(AlarmState change) => Add(batch => batch.Add(change));

    public Task Add(LabResult result) => Add(batch => batch.LabResults[result.Id] = result);

    /// <summary>A disk that outlasts the patience once is not waited for again until it has caught up.</summary>
    public async ValueTask WaitAsync(Task write, TimeSpan patience)
    {
        if (!_isSlow && Hurry(write))
        {
            await write.WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _isSlow |= !write.IsCompleted;
        }
    }

    public void Wait(Task write, TimeSpan patience)
    {
        if (Hurry(write))
        {
            write.Wait(patience);
        }
    }

    /// <summary>Waits for a batch, which is empty if nothing came in time. The last one is taken after <see cref="Close"/>.</summary>
    public (WriteBatch Batch, bool IsLast) Take(TimeSpan patience)
    {
        lock (_gate)
        {
            if (!_isClosed && (_batch.IsEmpty || _isFailing))
            {
                Monitor.Wait(_gate, patience);
            }

            if (!_isClosed && !_isUrgent && !_batch.IsEmpty)
            {
                Monitor.Wait(_gate, Linger);
            }

            var batch = _batch;
            _batch = new WriteBatch();
            _isUrgent = false;
            return (batch, _isClosed);
        }
    }

    public void Report(bool isFailing)
    {
        _isFailing = isFailing;
        _isSlow = false;
    }

    public void ReportNewFile() => Interlocked.Increment(ref _fileCount);

    public void Close()
    {
        lock (_gate)
        {
            _isClosed = true;
            Monitor.Pulse(_gate);
        }
    }

    private Task Add(Action<WriteBatch> add)
    {
        lock (_gate)
        {
            if (_batch.IsEmpty && !_isFailing)
            {
                Monitor.Pulse(_gate);
            }

            add(_batch);
            return _batch.Tried.Task;
        }
    }

    /// <summary>Returns whether the write is worth waiting for.</summary>
    private bool Hurry(Task write)
    {
        lock (_gate)
        {
            if (write.IsCompleted || _isFailing || _isClosed)
            {
                return false;
            }

            if (write == _batch.Tried.Task)
            {
                _isUrgent = true;
                Monitor.Pulse(_gate);
            }

            return true;
        }
    }
}
