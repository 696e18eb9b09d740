using SoftSensor.Experiments.Estimation;
using SoftSensor.Experiments.Sites;
using SoftSensor.Monitoring.PlantFiles;

namespace SoftSensor.Experiments.Control;

internal enum Mishap
{
    AmmoniumShock,
    OrganicShock,
    Nh4Sticks,
    No3Sticks,
    Nh4DriftsUp,
    Nh4DriftsDown,
}

/// <summary>Effluent ammonium over some time.</summary>
/// <param name="MeanMgL">Its mean.</param>
/// <param name="PeakMgL">Its highest.</param>
/// <param name="ExcessMgL">The mean of what is over the limit.</param>
internal readonly record struct AmmoniumRecord(double MeanMgL, double PeakMgL, double ExcessMgL);

/// <summary>An ordinary plant with ordinary probes, which is handed over to the default setpoints and then meets mishaps.</summary>
internal sealed class SteeringTrial
{
    private const int OwnDays = 5;
    private const double DriftMgLPerDay = 1.5;

    // Just before the day's load, when a plan has the least in hand.
    private static readonly TimeSpan Onset = TimeSpan.FromHours(8);

    private readonly LineSettings _line;

    public SteeringTrial(ScenarioKind kind, long seed)
    {
        var scenario = PlantFamily.Draw(kind, seed);
        var options = scenario.Options with
        {
            Events = [],
            OrdinaryProbes = true,
            WarmUp = TimeSpan.FromDays(15),
            Catchment = scenario.Options.Catchment with { RainsPerWeek = 0 },
        };
        _line = scenario.Line with { Setpoints = new() { Every = TimeSpan.FromMinutes(15) } };
        Site = new SteeredSite(_line, options);
    }

    public SteeredSite Site { get; }

    public void Watch(Action? afterStep = null) => Site.Run(TimeSpan.FromDays(OwnDays), afterStep);

    /// <summary>Follows the setpoints for some days, and returns the per cent of its air that this truly saves.</summary>
    public double Steer(int days, Action? afterStep = null)
    {
        static double Airflow(SimulatedSite site) => site.Process.Aerators.Sum(aerator => aerator.AirflowM3PerHour);
        var own = 0.0;
        var steered = 0.0;
        Site.Follows = true;
        Site.Run(TimeSpan.FromDays(days), () =>
        {
            own += Airflow(Site.Own);
            steered += Airflow(Site.Steered);
            afterStep?.Invoke();
        });
        return 100 * (1 - (steered / own));
    }

    /// <summary>Each site's effluent over the day after the onset, or over the two days of a drift. It takes whole days.</summary>
    public (AmmoniumRecord Own, AmmoniumRecord Steered) Suffer(Mishap mishap)
    {
        List<double> own = [];
        List<double> steered = [];
        Site.Run(Onset);
        Begin(mishap);
        Site.Run(TimeSpan.FromDays(mishap is Mishap.Nh4DriftsUp or Mishap.Nh4DriftsDown ? 2 : 1), () =>
        {
            own.Add(SteeredSite.EffluentNh4MgL(Site.Own));
            steered.Add(SteeredSite.EffluentNh4MgL(Site.Steered));
        });
        Site.Tamper = reading => reading;
        Site.Run(TimeSpan.FromDays(1) - Onset);
        return (RecordOf(own), RecordOf(steered));
    }

    private AmmoniumRecord RecordOf(List<double> mgL) =>
        new(mgL.Average(), mgL.Max(), mgL.Average(each => Math.Max(0, each - _line.Setpoints!.Nh4LimitMgL)));

    private void Begin(Mishap mishap)
    {
        var nowUtc = Site.Own.TimeUtc;
        var outlet = _line.Tanks[^1].Name;
        if (mishap == Mishap.Nh4DriftsDown)
        {
            var probe = _line.Signals.Index().Single(signal => signal.Item.Measures == $"{outlet}.NH4").Index;
            Site.Tamper = reading =>
            {
                var lossMgL = reading.Signal == probe ? DriftMgLPerDay * (reading.TimeUtc - nowUtc).TotalDays : 0;
                return reading with { Value = Math.Max(0, reading.Value - lossMgL) };
            };
            return;
        }

        SiteEvent wanted = mishap switch
        {
            Mishap.AmmoniumShock => new(SiteEventKind.Ammonium, nowUtc),
            Mishap.OrganicShock => new(SiteEventKind.Organic, nowUtc),
            Mishap.Nh4Sticks => new(SiteEventKind.Freeze, nowUtc, Target: $"{outlet}.NH4"),
            Mishap.No3Sticks => new(SiteEventKind.Freeze, nowUtc, Target: $"{outlet}.NO3"),
            _ => new(SiteEventKind.Drift, nowUtc),
        };
        Site.Own.Schedule(wanted);
        Site.Steered.Schedule(wanted);
    }
}
