using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Server.Storage;

namespace SoftSensor.Service.Tests.Storage;

public sealed class TrendStoreTests : IDisposable
{
    private static readonly DateTime Start = new(2025, 3, 1, 0, 0, 0, DateTimeKind.Utc);
    private static readonly LineLayout Layout = new("Line1", ["Line1.A", "Line1.B"], []);

    private readonly TemporaryFolder _folder = new();
    private readonly Database _database;

    public TrendStoreTests() => _database = new Database(_folder.Path);

    public void Dispose()
    {
        _database.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Summaries_equal_the_steps_through_restarts_gaps_edits_and_a_clock_that_is_set_back(int seed)
    {
        var random = new Random(seed);
        SortedDictionary<DateTime, double> stored = [];
        var timeUtc = Start;
        for (var run = 0; run < 6; run++)
        {
            var isSwapped = run % 2 == 1;
            var layout = isSwapped ? Layout with { Variables = ["Line1.B", "Line1.A"] } : Layout;
            var batch = new WriteBatch();
            for (var step = random.Next(200, 900); step > 0; step--)
            {
                timeUtc = timeUtc.AddMinutes(random.Next(150) == 0 ? random.Next(-100, 200) : 1);
                stored[timeUtc] = random.Next(20) == 0 ? double.NaN : 10 * random.NextDouble();
                VariableValue[] values = [new(stored[timeUtc], ValueQuality.Good), new(-1, ValueQuality.Good)];
                batch.Add(
                    new StepRecord(0, timeUtc, 0, StepCodec.Pack(isSwapped ? [values[1], values[0]] : values), [])
                );
            }

            Write(layout, batch, new());
        }

        var fromUtc = Start.AddHours(-6);
        var period = TimeSpan.FromHours(6);
        var store = new TrendStore(_database, [Layout], new HistoryStore(_database, [Layout]));
        var read = store.ReadSummaries(0, [0], fromUtc, Start.AddDays(10), period);

        var expected = stored
            .Where(step => !double.IsNaN(step.Value))
            .GroupBy(step => (long)((step.Key - fromUtc) / period), step => step.Value)
            .ToList();
        Assert.InRange(CountHours(), 10, 90);
        Assert.Equal(expected.Count, read.Count);
        foreach (var (steps, summary) in expected.Zip(read.Select(bucket => bucket.Summaries[0])))
        {
            Assert.Equal(steps.Count(), summary.Count);
            Assert.Equal(steps.Average(), summary.Mean, 1e-5);
            Assert.Equal(steps.Min(), summary.Lowest, 1e-5);
            Assert.Equal(steps.Max(), summary.Highest, 1e-5);
        }
    }

    [Fact]
    public void Hours_go_with_their_steps()
    {
        var batch = new WriteBatch();
        for (var minute = 0; minute <= 3 * TimeSpan.MinutesPerDay; minute += 10)
        {
            batch.Add(new StepRecord(0, Start.AddMinutes(minute), 0, StepCodec.Pack([default, default]), []));
        }

        Write(Layout, batch, new() { RetentionDays = 1 });

        Assert.Equal(24, CountHours());
    }

    private long CountHours() => _database.Read(connection => connection.Number("SELECT count(*) FROM hours"));

    private void Write(LineLayout layout, WriteBatch batch, HistorySettings settings)
    {
        using var writer = new BatchWriter(_database.OpenForWriting(), [layout], settings);
        writer.Write(batch);
    }
}
