using Grpc.Core;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Text;
using SoftSensor.Server.GrpcApi;
using SoftSensor.Server.Storage;

namespace SoftSensor.Server.Web;

/// <summary>The page's trends: single steps over a short span, and the means and ranges of hours or days over a long one.</summary>
internal sealed class PageTrends(PlantFile plant, IReadOnlyList<LineLayout> layouts, TrendStore store)
{
    private const int MostPoints = 5000;
    private const int MostNames = 200;

    /// <summary>For each name, its points: the time in milliseconds since 1970, mean, lowest, highest, and the share that was good.</summary>
    /// <param name="line">Its position.</param>
    /// <param name="names">Of its variables and drivers.</param>
    /// <param name="startMs">Included. For summaries it is moved back to a whole hour.</param>
    /// <param name="endMs">Excluded.</param>
    /// <param name="intervalMs">From an hour up, whole hours that are summed up.</param>
    public Dictionary<string, double[][]> Read(int line, string[] names, long startMs, long endMs, long intervalMs)
    {
        var hourMs = (long)HourWriter.Hours.Step.TotalMilliseconds;
        var latestMs = (DateTime.MaxValue.Date - DateTime.UnixEpoch).TotalMilliseconds;
        if (startMs < 0 || endMs < startMs || endMs > latestMs)
        {
            throw Refusals.Invalid(
                "end",
                "must not be before start, and both must lie between the years 1970 and 9999."
            );
        }

        if (
            intervalMs < 1
            || intervalMs > latestMs
            || (endMs - startMs) / intervalMs > MostPoints
            || names.Length > MostNames
        )
        {
            throw Refusals.Invalid(
                "interval",
                $"must give {MostPoints} points at most, for {MostNames} names at most."
            );
        }

        int[] variables = [.. names.Select(name => PositionOf(line, name))];
        var fromUtc = DateTime.UnixEpoch.AddMilliseconds(startMs);
        var toUtc = DateTime.UnixEpoch.AddMilliseconds(endMs);
        var interval = TimeSpan.FromMilliseconds(intervalMs);
        try
        {
            var buckets =
                intervalMs >= hourMs
                    ? store.ReadSummaries(
                        line,
                        variables,
                        HourWriter.Hours.AtOrBefore(fromUtc),
                        toUtc,
                        TimeSpan.FromHours(intervalMs / hourMs)
                    )
                    : [.. store.ReadSteps(line, variables, fromUtc, toUtc, interval > plant.Step ? interval : default)];
            return names
                .Index()
                .DistinctBy(name => name.Item)
                .ToDictionary(name => name.Item, name => Points(buckets, name.Index));
        }
        catch (StorageException error)
        {
            throw Refusals.Of(StatusCode.Unavailable, error.Message);
        }
    }

    private static double[][] Points(List<Bucket> buckets, int index) =>
        [
            .. from bucket in buckets
            let summary = bucket.Summaries[index]
            where summary.Count > 0
            select new[]
            {
                (bucket.StartUtc - DateTime.UnixEpoch).TotalMilliseconds,
                Rounded(summary.Mean),
                Rounded(summary.Lowest),
                Rounded(summary.Highest),
                Rounded((double)summary.GoodCount / summary.Count),
            },
        ];

    private static double Rounded(double value) => Math.Round(value, 4);

    private int PositionOf(int line, string name) =>
        Array.IndexOf(layouts[line].Variables, name) is >= 0 and var position
            ? position
            : throw Refusals.Invalid("names", $"{Wording.Quote(name)} is no variable of {layouts[line].Line}.");
}
