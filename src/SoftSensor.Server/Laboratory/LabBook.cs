using SoftSensor.Monitoring.Signals;
using SoftSensor.Server.Clocks;
using SoftSensor.Server.Storage;

namespace SoftSensor.Server.Laboratory;

/// <summary>
/// One line's laboratory results, whether they were entered or came from its source. It hands entries and withdrawals to the
/// line as readings of its next step. Any thread may use it.
/// </summary>
internal sealed class LabBook(
    int line,
    string lineName,
    IReadOnlyList<LabSeries> series,
    IEnumerable<LabResult> stored,
    EarlierEstimate estimates,
    WriteQueue queue,
    TimeProvider time
)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly Lock _gate = new();
    private readonly Dictionary<string, LabResult> _results = stored.ToDictionary(result => result.Id);
    private bool _mayHaveNews = true;
    private int _storedInFile;

    public IReadOnlyList<LabSeries> Series => series;

    /// <summary>Changes with every result, so that a page knows when to ask again.</summary>
    public int Revision { get; private set; }

    /// <summary>The latest sample first.</summary>
    public List<LabResult> All()
    {
        lock (_gate)
        {
            return [.. _results.Values.OrderByDescending(result => (result.SampleTime, result.EnterTime))];
        }
    }

    /// <summary>A result with the estimate that came before it. It is not yet in the book.</summary>
    public LabResult Draft(LabSeries of, DateTime sampledUtc, double mgL, TimeSpan? composite)
    {
        var id = Guid.NewGuid().ToString("N");
        var result = new LabResult(id, lineName, of.Measures, sampledUtc, mgL, time.GetUtcNow().UtcDateTime)
        {
            Composite = composite,
            Corrects = of.Signal >= 0,
        };
        return estimates.AddTo(result, line, of);
    }

    /// <summary>Returns once it is on the disk, or false if that sample already has a result.</summary>
    public bool TryEnter(LabResult result)
    {
        Task write;
        lock (_gate)
        {
            if (OfSample(result.Measures, result.SampleTime).Any(other => !other.IsWithdrawn))
            {
                return false;
            }

            write = Store(result);
        }

        queue.Wait(write, Patience);
        return true;
    }

    /// <summary>Returns the result as it now stands, or null if the book has none of that id.</summary>
    public LabResult? Withdraw(string id, string user)
    {
        Task write;
        LabResult? result;
        lock (_gate)
        {
            if (!_results.TryGetValue(id, out result) || result.IsWithdrawn)
            {
                return result;
            }

            result = Withdrawn(result, user);
            write = Store(result);
        }

        queue.Wait(write, Patience);
        return result;
    }

    /// <summary>Adds to a step what the line has yet to hear. Call <see cref="Settle"/> once the step is stored.</summary>
    public (StepInput Step, IReadOnlyList<LabResult> News) Join(StepInput step)
    {
        lock (_gate)
        {
            List<LabResult> news = _mayHaveNews ? [.. _results.Values.Where(IsNews)] : [];
            _mayHaveNews = news.Count > 0;
            news.RemoveAll(result => result.SampleTime > step.TimeUtc);
            if (news.Count == 0)
            {
                return (step, []);
            }

            // A withdrawal goes before the result that replaces it.
            var readings = news.OrderBy(result => !result.IsWithdrawn).Select(ReadingOf).Concat(step.Readings);
            return (step with { Readings = [.. readings.OrderBy(reading => reading.TimeUtc)] }, news);
        }
    }

    /// <param name="news">What <see cref="Join"/> added to the step.</param>
    /// <param name="fromSource">The step's other readings.</param>
    public void Settle(IReadOnlyList<LabResult> news, ReadOnlySpan<Reading> fromSource)
    {
        lock (_gate)
        {
            foreach (var told in news)
            {
                Store(_results[told.Id] with { IsWithLine = !told.IsWithdrawn });
            }

            // A damaged file has been replaced by an empty one.
            if (_storedInFile != queue.FileCount)
            {
                _storedInFile = queue.FileCount;
                _results.Values.ToList().ForEach(result => Store(result));
            }
        }

        foreach (var reading in series is [{ Signal: >= 0 }, ..] ? fromSource : [])
        {
            NoteFromSource(reading);
        }
    }

    private void NoteFromSource(Reading reading)
    {
        if (series.FirstOrDefault(each => each.Signal == reading.Signal) is not { } of)
        {
            return;
        }

        if (double.IsNaN(reading.Value))
        {
            NoteWithdrawal(of, reading.TimeUtc);
        }

        if (of.MgLOf(reading.Value) is var mgL && double.IsNaN(mgL))
        {
            return;
        }

        var result = Draft(of, reading.TimeUtc, mgL, of.Settings!.Composite) with { IsWithLine = true };
        lock (_gate)
        {
            // A tag gives its last result again at every start.
            if (!OfSample(result.Measures, result.SampleTime).Any())
            {
                Store(result);
            }
        }
    }

    /// <summary>The line has already taken back a result whose stamp came again as a bad reading.</summary>
    private void NoteWithdrawal(LabSeries of, DateTime sampledUtc)
    {
        lock (_gate)
        {
            if (OfSample(of.Measures, sampledUtc).FirstOrDefault(result => !result.IsWithdrawn) is { } standing)
            {
                Store(Withdrawn(standing, "the source") with { IsWithLine = false });
            }
        }
    }

    private LabResult Withdrawn(LabResult result, string user) =>
        result with
        {
            WithdrawnBy = user,
            WithdrawTime = time.GetUtcNow().UtcDateTime,
        };

    private IEnumerable<LabResult> OfSample(string measures, DateTime sampledUtc) =>
        _results.Values.Where(result => result.Measures == measures && result.SampleTime == sampledUtc);

    private LabSeries? SignalFor(LabResult result) =>
        series.FirstOrDefault(each => each.Signal >= 0 && each.Measures == result.Measures);

    private bool IsNews(LabResult result) =>
        result.Corrects && result.IsWithLine == result.IsWithdrawn && SignalFor(result) is not null;

    private Reading ReadingOf(LabResult result)
    {
        var of = SignalFor(result)!;
        return new(of.Signal, result.SampleTime, result.IsWithdrawn ? double.NaN : of.RawOf(result.MgL));
    }

    private Task Store(LabResult result)
    {
        _results[result.Id] = result;
        _mayHaveNews = true;
        Revision++;
        return queue.Add(result);
    }
}
