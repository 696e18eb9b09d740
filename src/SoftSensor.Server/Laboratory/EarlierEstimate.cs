using SoftSensor.Monitoring.Lines;
using SoftSensor.Server.Storage;

namespace SoftSensor.Server.Laboratory;

/// <summary>Finds what a line had estimated for a sample, from the steps that it stored before the sample was complete.</summary>
internal sealed class EarlierEstimate(HistoryStore history, IReadOnlyList<LineLayout> layouts, TimeSpan step)
{
    // A week's composite at a step of one second must not be read step by step.
    private const int SlicesOfComposite = 96;

    private static readonly TimeSpan BeforeGrab = TimeSpan.FromMinutes(5);

    /// <summary>The result with its estimate; unchanged if there was none, or if history cannot be read.</summary>
    public LabResult AddTo(LabResult result, int line, LabSeries series)
    {
        try
        {
            var steps = Steps(result, line);
            if (steps.Count == 0)
            {
                return result;
            }

            var volume = steps.Sum(each => each.Flow);
            var stdDevMgL = steps.Sum(each => each.Flow * each.StdDevMgL) / volume;
            var estimateMgL = steps.Sum(each => each.Flow * each.MgL) / volume;
            var analysis = series.Errors.Variance(estimateMgL, TimeSpan.Zero);
            return result with { EstimateMgL = estimateMgL, StdDevMgL = Math.Sqrt((stdDevMgL * stdDevMgL) + analysis) };
        }
        catch (StorageException)
        {
            return result;
        }
    }

    private List<(double MgL, double StdDevMgL, double Flow)> Steps(LabResult result, int line)
    {
        var layout = layouts[line];
        string[] names = [result.Measures, $"{result.Measures}.StdDev", "Influent.Flow"];
        var variables = names
            .Select(name => Array.IndexOf(layout.Variables, $"{layout.Line}.{name}"))
            .Where(at => at >= 0);
        var length = result.Composite ?? (step > BeforeGrab ? step : BeforeGrab);
        var interval = result.Composite is null ? TimeSpan.Zero : length / SlicesOfComposite;

        // The first day's estimates are marked as the guesses that they are. A sampler draws even when the pumps stand still.
        var steps =
            from stored in history
                .ReadSteps(variables.ToLookup(_ => line), result.SampleTime - length, interval)
                .TakeWhile(stored => stored.TimeUtc < result.SampleTime)
            where stored.Values is [{ Quality: not (ValueQuality.Waiting or ValueQuality.Settling) }, not null, ..]
            let flow = stored.Values.ElementAtOrDefault(2)?.Value ?? 0
            select (stored.Values[0]!.Value.Value, stored.Values[1]!.Value.Value, 1 + double.MaxNumber(flow, 0));
        return [.. result.Composite is null ? steps.TakeLast(1) : steps];
    }
}
