using System.Collections.Concurrent;
using SoftSensor.Experiments.Control;
using SoftSensor.Experiments.Estimation;
using SoftSensor.Experiments.Sites;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Planning.Savings;

namespace SoftSensor.Experiments.Tests.Control;

/// <summary>An ordinary plant is advised for five days, follows the default setpoints for three, and then meets mishaps.</summary>
public sealed class SteeringTests
{
    private const double LargestMoveMgL = 0.5 + 1e-9;
    private const double BandStdDevs = 1.96;

    private static readonly ConcurrentDictionary<ScenarioKind, Story> Stories = new();

    public static TheoryData<ScenarioKind> Plants => [ScenarioKind.Alternating, ScenarioKind.Series];

    [Theory]
    [MemberData(nameof(Plants))]
    public void Advice_that_is_ignored_is_not_taken_for_followed_and_saves_nothing(ScenarioKind kind)
    {
        var advised = Of(kind).Advised;

        Assert.All(advised, minute => Assert.Equal((0, 0), (minute.Followed, minute.SavedKWh)));
        Assert.InRange(advised.Average(minute => minute.Valid), 0.75, 0.8);
    }

    [Theory]
    [MemberData(nameof(Plants))]
    public void Taking_over_starts_within_one_move_of_the_plants_own_DO_and_goes_on_in_such_moves(ScenarioKind kind)
    {
        var story = Of(kind);
        var oxygenMgL = story.Steered.ConvertAll(minute => minute.OxygenMgL);

        // The probe that the plan starts from has its own gain and zero.
        Assert.InRange(oxygenMgL[0] - story.Options.OxygenSetpointMgL, -0.8, 0.5);
        Assert.InRange(oxygenMgL.Zip(oxygenMgL.Skip(1), (before, after) => before - after).Max(), 0.1, LargestMoveMgL);
        Assert.InRange(oxygenMgL.Average(), 0.5, story.Options.OxygenSetpointMgL - 0.5);
        Assert.All(story.Steered.Skip(12 * 60), minute => Assert.Equal(1, minute.Followed));
    }

    [Theory]
    [MemberData(nameof(Plants))]
    public void After_days_on_plans_the_fallback_ramps_back_to_what_the_plant_did_by_itself(ScenarioKind kind)
    {
        var story = Of(kind);
        var line = story.Trial.Site.Pipeline.Result.Equations.Line;
        var fallback = Fallback.Plan(PlanStatus.SolveFailed, line, line.Setpoints!, story.State.TimeUtc, story.State);
        var series = fallback.Trajectory.Setpoints;
        var oxygenMgL = series.Last(each => each.Unit == "mg/L").Values;
        var options = story.Options;

        Assert.All(oxygenMgL.Prepend(story.Steered[^1].OxygenMgL).Zip(oxygenMgL), move =>
            Assert.InRange(move.Second - move.First, 0, LargestMoveMgL)
        );
        Assert.InRange(oxygenMgL[0], 0.5, oxygenMgL[^1] - 0.2);
        Assert.Equal(options.OxygenSetpointMgL, oxygenMgL[^1], 0.3);
        if (kind == ScenarioKind.Alternating)
        {
            var phases = string.Concat(series[1].Values);
            Assert.Equal(options.AirOn.TotalMinutes, 5 * phases.Split('0').Max(run => run.Length), 5.0);
            Assert.Equal(options.AirOff.TotalMinutes, 5 * phases.Split('1').Max(run => run.Length), 5.0);
        }
    }

    [Theory]
    [MemberData(nameof(Plants))]
    public void The_reported_saving_and_the_one_predicted_beforehand_are_within_their_bands_of_the_true_one(
        ScenarioKind kind
    )
    {
        var story = Of(kind);
        var predicted = story.Predicted.Energy;

        Assert.InRange(story.TruePercent, 10, 50);
        Assert.Equal(story.TruePercent, story.ReportedPercent, BandStdDevs * story.ReportedStdDev);
        Assert.Equal(story.TruePercent, predicted.Percent, BandStdDevs * predicted.PercentStdDev);
        Assert.All([story.ReportedStdDev, predicted.PercentStdDev], stdDev =>
            Assert.InRange(stdDev, 1, story.TruePercent / BandStdDevs)
        );
    }

    [Theory]
    [MemberData(nameof(Plants))]
    public void The_errors_of_the_predictions_average_out(ScenarioKind kind)
    {
        var errors = Of(kind).Errors.TakeLast(2 * 96).ToList();

        Assert.InRange(errors.Average(error => error.Nh4MgL), -0.01, 0.01);
        Assert.InRange(errors.Average(error => error.No3MgL), -0.01, 0.01);
    }

    [Fact]
    public void On_one_tank_a_shock_or_a_probe_that_sticks_or_drifts_up_leaves_less_ammonium_than_the_plants_own_timer()
    {
        var mishaps = Of(ScenarioKind.Alternating).Mishaps.Where(each => each.Key != Mishap.Nh4DriftsDown);

        Assert.All(mishaps, each => Assert.InRange(each.Value.Steered.MeanMgL, 0, each.Value.Own.MeanMgL));
    }

    /// <summary>A plan saves by letting ammonium rise below its limit, and a plant at a high DO leaves almost none.</summary>
    [Theory]
    [MemberData(nameof(Plants))]
    public void No_mishap_takes_ammonium_further_over_its_limit_than_under_the_plants_own_control(ScenarioKind kind)
    {
        // A series meets an ammonium shock with the little more that a plan leaves in its tanks.
        var allowance = kind == ScenarioKind.Series ? 1.15 : 1;

        Assert.InRange(Of(kind).Mishaps[Mishap.AmmoniumShock].Own.ExcessMgL, 0.1, 5);
        Assert.All(Of(kind).Mishaps, each =>
            Assert.InRange(each.Value.Steered.ExcessMgL, 0, allowance * each.Value.Own.ExcessMgL)
        );
    }

    [Fact]
    public void A_restart_changes_no_setpoint_and_no_saving()
    {
        var site = Of(ScenarioKind.Alternating).Trial.Site;
        site.Run(TimeSpan.FromMinutes(7));
        var restarted = new LinePipeline(site.Pipeline.Result.Equations.Line, TimeSpan.FromMinutes(1));
        Assert.Empty(restarted.RestoreCheckpoint(site.Pipeline.SaveCheckpoint()));

        for (var minute = 0; minute < 90; minute++)
        {
            var again = restarted.Step(site.Steered.TimeUtc, site.Steered.Readings);
            site.Run(TimeSpan.FromMinutes(1));
            Assert.Equal(site.Last.Values.AsEnumerable(), again.Values);
        }
    }

    [Fact]
    public void A_corrected_efficiency_of_aeration_rescales_the_energy_while_the_plant_follows()
    {
        var site = Of(ScenarioKind.Alternating).Trial.Site;
        var line = site.Pipeline.Result.Equations.Line;
        var halved = line with { Setpoints = line.Setpoints! with { AerationKgPerKWh = 0.9 } };
        var edited = new LinePipeline(halved, TimeSpan.FromMinutes(1));
        var used = edited
            .Catalog.Variables.Index()
            .Single(each => each.Item.Name == "Line1.Setpoints.EnergyUsed")
            .Index;
        edited.RestoreCheckpoint(site.Pipeline.SaveCheckpoint());

        var kWhPerDay = 0.0;
        for (var minute = 0; minute < 26 * 60; minute++)
        {
            kWhPerDay = edited.Step(site.Steered.TimeUtc, site.Steered.Readings).Values[used].Value;
            site.Run(TimeSpan.FromMinutes(1));
        }

        Assert.Equal(2, kWhPerDay / site["Setpoints.EnergyUsed"], 0.1);
    }

    private static Story Of(ScenarioKind kind) => Stories.GetOrAdd(kind, each => new Story(each));

    private sealed record Minute(double OxygenMgL, double Valid, double Followed, double SavedKWh);

    private sealed class Story
    {
        public Story(ScenarioKind kind)
        {
            var seed = kind == ScenarioKind.Series ? 13 : 11;
            Options = PlantFamily.Draw(kind, seed).Options;
            Trial = new SteeringTrial(kind, seed);
            var site = Trial.Site;
            var outlet = site.Pipeline.Result.Equations.Line.Tanks[^1].Name;
            Minute Now() =>
                new(
                    site[$"{outlet}.DO.Setpoint"],
                    site["Setpoints.Valid"],
                    site["Setpoints.Followed"],
                    site["Setpoints.EnergySavedTotal"]
                );

            site.Pipeline.Planning.PredictSavings();
            Trial.Watch(() => Advised.Add(Now()));
            Predicted = site.Pipeline.Planning.PredictedSaving!;

            SetpointPlan? plan = null;
            TruePercent = Trial.Steer(days: 3, () =>
            {
                Steered.Add(Now());
                if (site.Last.TimeUtc == plan?.Trajectory.StartUtc + LinePlanner.Step)
                {
                    Errors.Add((site[$"{outlet}.NH4"] - plan!.NextNh4MgL, site[$"{outlet}.NO3"] - plan.NextNo3MgL));
                }

                plan = site.Pipeline.Setpoints!.InForce;
            });
            ReportedPercent = site["Setpoints.EnergySavedShare"];
            ReportedStdDev = site["Setpoints.EnergySavedShare.StdDev"];
            State = site.Pipeline.CaptureState();
            Mishaps = Enum.GetValues<Mishap>().ToDictionary(mishap => mishap, Trial.Suffer);
        }

        public SiteOptions Options { get; }

        public SteeringTrial Trial { get; }

        public List<Minute> Advised { get; } = [];

        public List<Minute> Steered { get; } = [];

        public List<(double Nh4MgL, double No3MgL)> Errors { get; } = [];

        public PredictedSaving Predicted { get; }

        public double TruePercent { get; }

        public double ReportedPercent { get; }

        public double ReportedStdDev { get; }

        public LineState State { get; }

        public Dictionary<Mishap, (AmmoniumRecord Own, AmmoniumRecord Steered)> Mishaps { get; }
    }
}
