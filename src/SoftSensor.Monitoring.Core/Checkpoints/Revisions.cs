using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Monitoring.Checkpoints;

/// <summary>
/// Brings a checkpoint's entries up to what this version stores. A change to what is stored adds a step here, which migrates
/// the old entries or says what it could not.
/// </summary>
internal static class Revisions
{
    private const string Entry = "revision";

    // A checkpoint without the entry is of the first revision.
    private static readonly Func<StateArchive, string?>[] Steps = [FromFirstRelease];

    private static int Present => Steps.Length + 1;

    /// <summary>Marks an archive that is being saved, or upgrades one that is being restored. Returns sentences on what is lost.</summary>
    /// <exception cref="InvalidDataException">A newer version wrote it.</exception>
    public static List<string> Keep(StateArchive archive)
    {
        var revision = archive.Keep(Entry, archive.IsRestoring ? 1 : Present);
        if (revision > Present)
        {
            throw new InvalidDataException("The checkpoint was written by a newer version.");
        }

        return [.. Steps.Skip(revision - 1).Select(step => step(archive)).OfType<string>()];
    }

    private static string FromFirstRelease(StateArchive archive)
    {
        var numbers = archive.Numbers;

        // The tracker takes over what it can of the belief at its next tick.
        numbers["releasedBelief"] = numbers.GetValueOrDefault("started", [0]);
        foreach (
            var interval in numbers.Where(entry => entry.Key.EndsWith("/interval", StringComparison.Ordinal)).ToList()
        )
        {
            var signal = interval.Key[..^"interval".Length];
            numbers[$"{signal}shortInterval"] = interval.Value;
            numbers[$"{signal}longInterval"] = interval.Value;
        }

        archive.Texts["learning/past/signals"] = string.Join('\n', RegressedSignals(archive));

        // The first described the errors of that release's model, and the others are no longer used.
        numbers.Remove("causes/dispersion");
        numbers.Remove("flows/dryWeather/latestRatio");
        archive.Texts.Remove("plant/signals");
        foreach (
            var entry in numbers.Keys.Where(name => name.EndsWith("/unexplained", StringComparison.Ordinal)).ToList()
        )
        {
            numbers.Remove(entry);
        }

        return "The checkpoint is of version 0.1.0. Its sludge, influent pattern, stand-ins and forecasts are kept. "
            + "Its kinetics, oxygen transfer and alarm thresholds belong to another model, and are learned anew.";
    }

    /// <summary>That release's regressions list the signals in its plant file's order, which is that of their descriptions.</summary>
    private static IEnumerable<string> RegressedSignals(StateArchive archive)
    {
        const string Described = "plant/signal/";
        var tanks = archive
            .Texts.GetValueOrDefault("plant/process", "")
            .Split('|', ';')
            .Select(tank => tank.Split(',')[0]);
        string[] places = [.. tanks, nameof(Place.Influent), nameof(Place.ReturnSludge), nameof(Place.InternalRecycle)];
        return from entry in archive.Texts
            where
                entry.Key.StartsWith(Described, StringComparison.Ordinal)
                && entry.Value.StartsWith(bool.TrueString, StringComparison.Ordinal)
            let name = entry.Key[Described.Length..]
            let parts = name.Split('.')
            where
                places.Contains(parts[0])
                && parts[1] is not ("TSS" or "Temperature")
                && !parts[^1].StartsWith("Lab", StringComparison.Ordinal)
            select name;
    }
}
