using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Monitoring.Text;
using SoftSensor.Planning.Savings;
using static System.FormattableString;

namespace SoftSensor.History.Reports;

/// <summary>How a replay ends for one line: its verdict, what was found earlier on, and what the laboratory says to it.</summary>
internal sealed class LineOutcome(LineSettings line, LineCatalog catalog, TimeZoneInfo zone)
{
    // A finding that lasts less was made on the first few days, or on a passing fault.
    private const double ShortestToldDays = 7;

    // A band that is right leaves half of this many results outside it once in seventy series.
    private const int FewestToJudgeBand = 4;

    private readonly OrderedDictionary<string, (DateTime FromUtc, DateTime ToUtc, Finding Finding)> _spells = [];
    private Verdict? _verdict;

    public string Name => line.Name;

    public Scorecard Scorecard { get; } = new(line, catalog);

    /// <summary>Null unless the setpoints were run beside the history.</summary>
    public PredictedSaving? Saving { get; set; }

    /// <summary>As of the last step, with the laboratory's word on it.</summary>
    public Verdict Verdict
    {
        get
        {
            var verdict = _verdict ?? throw new InvalidOperationException("No step has been replayed.");
            var refuted = Scorecard.Series.Where(IsRefuted).Select(Refutation).ToList();
            return refuted.Count == 0 || verdict.Standing == Standing.Unsound
                ? verdict
                : verdict with
                {
                    Standing = Standing.Unsound,
                    Summary =
                        "The plant file is plausible, but do not use the estimates that the laboratory contradicts.",
                    Findings = [.. refuted],
                };
        }
    }

    /// <summary>A sentence for each finding that stood for a good while, and no longer does.</summary>
    public IEnumerable<string> Earlier =>
        from spell in _spells.Values
        where
            (spell.ToUtc - spell.FromUtc).TotalDays >= ShortestToldDays
            && !Verdict.Findings.Any(finding => finding.Subject == spell.Finding.Subject)
        select Invariant(
            $"From {Local(spell.FromUtc):yyyy-MM-dd} to {Local(spell.ToUtc):yyyy-MM-dd}: {spell.Finding.Text}"
        );

    /// <summary>A sentence for each laboratory series that could be scored.</summary>
    public IEnumerable<string> Scores =>
        from series in Scorecard.Series
        where series.Count > 0
        select $"{series.Name} against {Wording.Count(series.Count, "laboratory result")} of {Wording.Rounded(series.MeanResultMgL)} mg/L on average: "
            + Invariant(
                $"off by {Wording.Rounded(series.RmseMgL)} mg/L, with {series.InsideBand} inside the 95 % band."
            );

    public void Add(Reading[] readings, LineSnapshot snapshot)
    {
        Scorecard.Add(readings, snapshot);
        if (snapshot.Verdict is { } verdict && !ReferenceEquals(verdict, _verdict))
        {
            foreach (var finding in verdict.Findings)
            {
                var goesOn = _verdict?.Findings.Any(earlier => earlier.Subject == finding.Subject) == true;
                _spells[finding.Subject] = (
                    goesOn ? _spells[finding.Subject].FromUtc : snapshot.TimeUtc,
                    snapshot.TimeUtc,
                    finding
                );
            }

            _verdict = verdict;
        }
    }

    private static bool IsRefuted(LabScore series) =>
        series.Count >= FewestToJudgeBand && 2 * series.InsideBand < series.Count;

    private static Finding Refutation(LabScore series) =>
        new(
            series.Name,
            $"{series.Name} is {Wording.Rounded(Math.Abs(series.MeanErrorMgL))} mg/L too {(series.MeanErrorMgL > 0 ? "high" : "low")} on average, and most results are outside its band. "
                + "Check where and when the samples are taken, and whether they are composites. Then `softsensor calibrate` takes the results into the plant file."
        );

    private DateTime Local(DateTime timeUtc) => TimeZoneInfo.ConvertTimeFromUtc(timeUtc, zone);
}
