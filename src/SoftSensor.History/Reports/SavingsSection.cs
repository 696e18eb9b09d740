using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.Text;
using SoftSensor.Planning.Savings;
using static SoftSensor.History.Reports.ReportTables;

namespace SoftSensor.History.Reports;

/// <summary>The report's prediction of what the setpoints would have saved.</summary>
internal static class SavingsSection
{
    public static Markup Of(LineOutcome outcome) =>
        outcome.Saving switch
        {
            null => Markup.Of(
                $"<p>There is no prediction. It needs an aerated tank, a model that predicts ammonium, and two days of history.</p>"
            ),
            { PlannedShare: 0 } => Markup.Of(
                $"<p>There would have been no plan, because no probe confirms the estimates. An ammonium probe in the last tank would allow one.</p>"
            ),
            var saving => Prediction(saving, outcome.Verdict),
        };

    private static Markup Prediction(PredictedSaving saving, Verdict verdict)
    {
        var energy = saving.Energy;
        var change = energy.Saved >= 0 ? "less" : "more";
        var doubt =
            verdict.Standing == Standing.Unsound
                ? Markup.Of(
                    $"""<p class="worse">The verdict finds fault with the plant file or the signals. Mend that before you rely on this.</p>"""
                )
                : default;
        Markup Row(string name, double asRun, double planned) =>
            Markup.Of($"<tr><td>{name}</td>{Number(asRun)}{Number(planned)}</tr>");
        var table = Table(
            ["Mean"],
            ["As it was run", "Predicted with the setpoints"],
            [],
            [
                Row("Aeration and recycle, kWh/d", energy.Baseline, energy.Baseline - energy.Saved),
                Row("Effluent NH4, mg/L", saving.AsRun.Nh4MgL, saving.Planned.Nh4MgL),
                Row("Effluent NO3, mg/L", saving.AsRun.No3MgL, saving.Planned.No3MgL),
            ]
        );
        return Markup.Of(
            $"""
            <p><b>This is the model's prediction, not a measurement.</b> On the sewage of these {Wording.Rounded(
                saving.Days
            )} days, the setpoints
            would have used {Math.Abs(energy.Percent):0} ± {Skill.BandWidth
                * energy.PercentStdDev:0} % {change} energy, as a 95 % band.
            There would have been a plan for {100 * saving.PlannedShare:0} % of the time.</p>
            {doubt}{table}
            <p>Plans spend energy where cleaner water is worth it, by the limits and weights under the plant file's <code>setpoints</code>, or their defaults.
            The kWh are estimated from the oxygen transferred, at <code>aerationKgPerKWh</code>. Blowers are taken to reach any DO unless their range is given.</p>
            """
        );
    }
}
