using SoftSensor.Monitoring.Text;

namespace SoftSensor.History.Reports;

/// <summary>The report as one HTML page that loads nothing and runs nothing.</summary>
internal static class ReportPage
{
    private const int PlotsShownAtFirst = 12;
    private const int MaxNotes = 100;
    private const int MaxFilesNamed = 5;

    public static Markup Render(
        ReplayReport report,
        IReadOnlyList<LineOutcome> outcomes,
        IReadOnlyList<string> files,
        IReadOnlyList<string> notes
    )
    {
        using var styles = new StreamReader(
            typeof(ReportPage).Assembly.GetManifestResourceStream(typeof(ReportPage), "report.css")!
        );
        var whole = report.Whole;
        var names =
            string.Join(", ", files.Take(MaxFilesNamed).Select(Path.GetFileName))
            + (files.Count > MaxFilesNamed ? $" and {files.Count - MaxFilesNamed} more" : "");
        return Markup.Of(
            $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>SoftSensor replay: {report.Lines[0].Name}</title><style>{Markup.Trusted(
                styles.ReadToEnd()
            )}</style></head><body>
            <h1>SoftSensor replay</h1>
            <p>{names}: {Wording.Count(whole.StepCount, "step")} of {ReportTables.Duration(
                whole.Step
            )}, from {ReportTables.Time(whole.StartUtc, whole.Zone)}
            to {ReportTables.Time(whole.StartUtc + (whole.Step * (whole.StepCount - 1)), whole.Zone)}. All times are {whole.Zone.Id}.</p>
            {outcomes.Take(report.Lines.Count).Select(OutcomeSections.Headline)}
            {Notes(notes)}
            {report.Lines.Zip(outcomes, (line, outcome) => Line(line, outcome, report))}
            {LeftOut(report.LinesLeftOut, "line")}
            </body></html>

            """
        );
    }

    private static Markup Notes(IReadOnlyList<string> notes) =>
        notes.Count == 0
            ? Markup.Of($"<p>Nothing in the files was skipped.</p>")
            : Markup.Of($"<ul>{notes.Take(MaxNotes).Select(note => Markup.Of($"<li>{note}</li>"))}</ul>");

    private static Markup Line(LineReport line, LineOutcome outcome, ReplayReport report)
    {
        var figures = line.Plots.ConvertAll(plot => Figure(plot.Columns, plot.Whole, plot.Detail, line.Alarms));
        var more =
            figures.Count <= PlotsShownAtFirst
                ? default
                : Markup.Of(
                    $"<details><summary>{Wording.Count(figures.Count - PlotsShownAtFirst, "more estimate")}</summary>{figures.Skip(PlotsShownAtFirst)}</details>"
                );
        return Markup.Of(
            $"""
            <h2>{line.Name}</h2>
            <h3>Estimates</h3>
            <p>Left: the whole history, {Grain(report.Whole)}. Right: its last {ReportTables.Duration(
                report.Detail.Step * report.Detail.StepCount
            )}, {Grain(report.Detail)}.<br>
            <span class="key key-estimate">estimate</span> <span class="key key-band">95 % band</span> <span class="key key-reading">reading</span>
            <span class="key key-forecast">forecast made {ReportTables.Duration(
                report.Horizon
            )} before</span> <span class="key key-alarm">an alarm is active</span> <span class="key key-doubt">status is not good</span></p>
            {figures.Take(PlotsShownAtFirst)}{more}{LeftOut(line.PlotsLeftOut, "estimate")}
            <h3>Scorecard against the laboratory</h3>{OutcomeSections.Scorecard(outcome.Scorecard, report.Whole.Zone)}
            <h3>Skill against holding the last value</h3>{ReportTables.Skills(line, report.Horizon)}
            <h3>Alarms</h3>{ReportTables.Alarms(line.Alarms, report.Whole.Step, report.Whole.Zone)}
            <h3>What the setpoints would have saved</h3>{SavingsSection.Of(outcome)}
            <h3>Data quality</h3>{ReportTables.Quality(line)}
            <h3>Verdict</h3>{OutcomeSections.Verdict(outcome)}

            """
        );
    }

    private static Markup Figure(EstimateColumns columns, EstimateTrace whole, EstimateTrace detail, AlarmRecord alarms)
    {
        var info = columns.Info;
        return Markup.Of(
            $"""
            <figure><figcaption><b>{info.Name}</b> <span>{info.Description.TrimEnd('.')}{(
                info.Unit.Length > 0 ? $", in {info.Unit}" : ""
            )}</span></figcaption><div class="plots">
            {SvgPlot.Fitting(780, whole).Draw(
                whole,
                alarms.AnyInWhole,
                $"{info.Name} over the whole history",
                withForecast: false
            )}
            {SvgPlot.Fitting(390, detail).Draw(
                detail,
                alarms.AnyInDetail,
                $"{info.Name} at the end of the history",
                withForecast: true
            )}</div></figure>

            """
        );
    }

    private static string Grain(PlotWindow window) =>
        window.StepsInBucket == 1
            ? "step by step"
            : $"in means of {ReportTables.Duration(window.Step * window.StepsInBucket)}";

    private static Markup LeftOut(int count, string noun) =>
        count == 0
            ? default
            : Markup.Of(
                $"<p>To keep this page small, it leaves out {Wording.Count(count, noun)}. The file of --output has them all.</p>"
            );
}
