using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Server.Stepping;
using SoftSensor.Server.Storage;

namespace SoftSensor.Service.Demo;

/// <summary>Stores one line's steps as the service would have, but many to a transaction. The service must not be running.</summary>
internal sealed class PastWriter : IDisposable
{
    private const int StepsPerBatch = 5000;

    private readonly Database _database;
    private readonly BatchWriter _writer;
    private WriteBatch _batch = new();

    public PastWriter(PlantFile plant, LineCatalog catalog)
    {
        _database = new Database(plant.DataDirectory);
        _writer = new BatchWriter(_database.OpenForWriting(), [LineLayout.Of(plant.Lines[0], catalog)], plant.History);
    }

    public void Add(LineSnapshot snapshot, ReadOnlySpan<Reading> readings)
    {
        var timeUtc = snapshot.TimeUtc;
        _batch.Add(new StepRecord(0, timeUtc, Chain: 0, StepCodec.Pack(snapshot), StepCodec.Pack(readings, timeUtc)));
        if (_batch.Steps.Count == StepsPerBatch)
        {
            Write();
        }
    }

    /// <summary>Stores the rest, and the state from which the service is to go on.</summary>
    public void End(DateTime lastStepUtc, byte[] checkpoint)
    {
        _batch.Checkpoints[0] = new LineCheckpoint(Origin: 0, Chain: 0, lastStepUtc, lastStepUtc, checkpoint);
        Write();
    }

    public void Dispose()
    {
        _writer.Dispose();
        _database.Dispose();
    }

    private void Write()
    {
        _writer.Write(_batch);
        _batch = new WriteBatch();
    }
}
