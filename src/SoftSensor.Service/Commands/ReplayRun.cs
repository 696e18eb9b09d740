using SoftSensor.History.Exports.Options;
using SoftSensor.History.Replay;
using SoftSensor.History.Reports;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Text;
using SoftSensor.Plant.Files;
using SoftSensor.Plant.Text;
using SoftSensor.Service.Arguments;
using SoftSensor.Service.Shell;

namespace SoftSensor.Service.Commands;

/// <summary>The files that a replay writes; null for one that was not asked for.</summary>
internal sealed record ReplayTargets(string? Estimates, string? Alarms, string? Report);

/// <summary>A whole replay, from the exports to the finished files.</summary>
internal static class ReplayRun
{
    public static void Run(
        PlantFile plant,
        string[] files,
        ExportOptions options,
        ReplayTargets targets,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        // Opened first, so that a path that cannot be written is refused before the long work.
        using var estimatesFile = Open(targets.Estimates);
        using var alarmsFile = Open(targets.Alarms);
        using var reportFile = Open(targets.Report);

        // Compiling the models takes about as long as reading the files.
        var building = Task.Run(
            () =>
                reportFile is null
                    ? new Replayer(plant)
                    : new Replayer(plant with { Forecast = ReplayReport.HorizonFor(plant) }, ReplayReport.MaxLines),
            cancellation
        );
        using var history = HistoryFiles.Read(plant, files, options, terminal, cancellation);
        var replayer = building.GetAwaiter().GetResult();
        var catalogs = replayer.Catalogs;
        var estimatesText = targets == new ReplayTargets(null, null, null) ? terminal.Output : estimatesFile?.Writer;
        var estimates = estimatesText is null
            ? null
            : new EstimatesWriter(estimatesText, catalogs, withForecasts: plant.Forecast is not null);
        var alarms = alarmsFile is null ? null : new AlarmsWriter(alarmsFile.Writer, catalogs);
        var report = reportFile is null
            ? null
            : new ReplayReport(plant, catalogs, history.FirstStepUtc, history.StepCount, options.TimeZone);
        var outcomes = plant
            .Lines.Zip(catalogs, (line, catalog) => new LineOutcome(line, catalog, options.TimeZone))
            .ToList();
        var raised = 0;
        using (var progress = terminal.StartProgress("Replaying"))
        {
            foreach (var (index, step) in replayer.Run(history.Steps(), cancellation).Index())
            {
                estimates?.Write(step);
                alarms?.Write(step);
                report?.Add(step);
                for (var line = 0; line < catalogs.Count; line++)
                {
                    outcomes[line].Add(step.Readings.Lines[line], step.Lines[line]);
                    raised += Announce(catalogs[line].Line, step.Lines[line], terminal);
                }

                progress.Report((double)index / history.StepCount);
            }
        }

        foreach (var (outcome, saving) in outcomes.Zip(replayer.Savings))
        {
            outcome.Saving = saving;
        }

        reportFile?.Writer.Write(ReportPage.Render(report!, outcomes, files, [.. history.Notes]).ToString());
        estimatesFile?.Commit();
        alarmsFile?.Commit();
        reportFile?.Commit();
        terminal.Error.WriteLine(
            $"Replayed {Wording.Count(history.StepCount, "step")}, from {CsvText.Time(history.FirstStepUtc)} to {CsvText.Time(history.LastStepUtc)}, with {Wording.Count(raised, "alarm")}."
        );
        outcomes.ForEach(outcome => VerdictText.Write(terminal.Error, outcome));
    }

    private static AtomicFile? Open(string? path) => path is null ? null : AtomicFile.Create(path);

    /// <summary>Prints a line's notices, and returns how many alarms it raised.</summary>
    private static int Announce(string line, LineSnapshot snapshot, Terminal terminal)
    {
        foreach (var notice in snapshot.Notices)
        {
            terminal.Error.WriteLine(PlainText.OneLine($"{CsvText.Time(snapshot.TimeUtc)} {line}: {notice}"));
        }

        return snapshot.ChangedAlarms.IsEmpty
            ? 0
            : snapshot.ChangedAlarms.Count(alarm => snapshot.Alarms[alarm].Active);
    }
}
