using SoftSensor.Experiments.Control;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Planning.Setpoints;

namespace SoftSensor.Experiments.Tests.Control;

public class PlannedSetpointsTests
{
    private static readonly LineSettings Line = ControlledPlant.FiveTanks.Line;
    private static readonly SetpointSettings Settings = Line.Setpoints!;
    private static readonly Lazy<(ClosedLoop Run, LineState State, LinePlanner Planner)> FiveTanks = new(() =>
    {
        var follower = new PlanFollower(
            Line with
            {
                Setpoints = Settings with { Weights = new() { ExcessKWhPerKg = 0 } },
            }
        );
        return (new ClosedLoop(ControlledPlant.FiveTanks, follower, 44), follower.States[^1], new LinePlanner(Line));
    });

    [Fact]
    public void In_series_the_plan_costs_the_true_plant_less_than_a_fixed_DO_and_keeps_the_hard_limits()
    {
        var fixedValues = Settings with
        {
            Tanks = [.. Settings.Tanks.Select(tank => tank with { MinimumDoMgL = 2, MaximumDoMgL = 2 })],
            Every = TimeSpan.FromHours(1),
            Horizon = TimeSpan.FromHours(1),
        };
        var steady = new ClosedLoop(
            ControlledPlant.FiveTanks,
            new PlanFollower(Line with { Setpoints = fixedValues }),
            44
        );
        var planned = FiveTanks.Value.Run;

        // The default weights value a unit of BSM1's effluent index at 0.6 kWh.
        static double Cost(ClosedLoop run) =>
            ControlRun.EnergyKWhPerDay(run.Criteria) + (0.6 * run.Criteria.EffluentQualityKgPerDay);
        Assert.InRange(Cost(planned), 0, Cost(steady) - 100);
        Assert.All(planned.Setpoints, step =>
            Assert.True(step.OxygenMgL.All(mgL => mgL is >= 0.3 and <= 3) && step.RecycleM3PerDay is >= 0 and <= 92230)
        );
        Assert.All(steady.Setpoints, step => Assert.Equal(2, step.OxygenMgL[4]));
    }

    [Fact]
    public void Intermittent_air_keeps_its_shortest_phases_and_takes_less_energy_than_the_band()
    {
        var site = ControlledPlant.OneTank;
        var tank = site.Line.Setpoints!.Tanks[0] with
        {
            ShortestOn = TimeSpan.FromMinutes(25),
            ShortestOff = TimeSpan.FromMinutes(20),
        };
        var planned = new ClosedLoop(
            site,
            new PlanFollower(site.Line with { Setpoints = site.Line.Setpoints with { Tanks = [tank] } }),
            54
        );
        var band = new ClosedLoop(site, new AmmoniumBand(), 54);

        int[] switches =
        [
            .. Enumerable
                .Range(1, planned.Setpoints.Count - 1)
                .Where(minute => planned.Setpoints[minute].IsAerating != planned.Setpoints[minute - 1].IsAerating),
        ];
        Assert.InRange(switches.Count(minute => minute > 30 * 60), 10, 100);
        Assert.All(switches.Zip(switches.Skip(1)), phase =>
            Assert.InRange(phase.Second - phase.First, planned.Setpoints[phase.First].IsAerating ? 25 : 20, 1440)
        );
        Assert.InRange(planned.Criteria.AerationKWhPerDay, 0, 0.95 * band.Criteria.AerationKWhPerDay);
        Assert.InRange(planned.Nh4MgL.Average(), 0, 4);
    }

    [Fact]
    public void A_limit_that_cannot_be_met_still_gets_a_plan_that_names_it()
    {
        var usual = Plan(Settings);
        var strict = Plan(Settings with { Nh4LimitMgL = 0 });

        Assert.Contains(strict.Limits, limit => limit is { Name: "Line1.Effluent.NH4", IsMaximum: true, Excess: > 0 });
        Assert.InRange(
            Values(strict, "Line1.Effluent.NH4").Average(),
            0,
            Values(usual, "Line1.Effluent.NH4").Average()
        );
        Assert.True(strict.EnergyKWh > usual.EnergyKWh);
    }

    [Fact]
    public void Unconfirmed_estimates_get_a_plan_only_while_a_probe_would_show_it_wrong()
    {
        var (_, state, planner) = FiveTanks.Value;
        var unconfirmed = state with { Quality = ValueQuality.Unconfirmed };

        Assert.Equal(PlanStatus.Optimised, planner.Plan(unconfirmed, Settings, null).Status);
        Assert.Equal(
            PlanStatus.PoorEstimates,
            planner.Plan(unconfirmed with { HasFeedback = false }, Settings, null).Status
        );
    }

    [Fact]
    public void A_less_certain_estimate_keeps_the_plan_further_from_the_limit()
    {
        var (_, state, planner) = FiveTanks.Value;
        var settings = Settings with
        {
            Weights = new() { Nh4KWhPerKg = 0, ExcessKWhPerKg = 500 },
            Nh4LimitMgL = 7,
            TotalNitrogenLimitMgL = 100,
        };
        Trajectory With(double stdDevMgL) =>
            planner.Plan(state with { Nh4StdDevMgL = stdDevMgL }, settings, null).Trajectory;

        var unsure = With(1);

        var gapMgL =
            Values(With(0), "Line1.Effluent.NH4")[^8..].Average()
            - Values(unsure, "Line1.Effluent.NH4")[^8..].Average();
        Assert.InRange(gapMgL, 0.5, 1.2);
        Assert.Contains(unsure.Limits, limit => limit is { Name: "Line1.Effluent.NH4", Limit: 7 });
    }

    [Fact]
    public void With_a_probe_in_doubt_no_tank_gets_less_than_its_fallback()
    {
        var (_, state, planner) = FiveTanks.Value;
        var settings = Settings with { Tanks = [.. Settings.Tanks.Select(tank => tank with { FallbackDoMgL = 2.4 })] };
        var doubting = state with { Operation = state.Operation with { Caution = Caution.ProbeFault } };
        double LeastMgL(LineState from) =>
            planner.Plan(from, settings, null).Trajectory.Setpoints.Take(3).Min(series => series.Values.Min());

        Assert.InRange(LeastMgL(state), 0.3, 1.5);
        Assert.InRange(LeastMgL(doubting), 2.4, 3);
    }

    [Fact]
    public void The_predicted_power_follows_the_blowers_curve()
    {
        var (_, state, planner) = FiveTanks.Value;
        Trajectory At(double mgL, double exponent)
        {
            var blowers = state.Operation.Blowers.ToDictionary(tank => tank.Key, _ => new BlowerCurve(100, exponent));
            var setpoints = Actuator
                .Of(Line)
                .ToDictionary(each => each.Name, each => new[] { each.Tank < 0 ? 0 : mgL });
            return planner.Predict(
                state with
                {
                    Operation = state.Operation with { Blowers = blowers },
                },
                setpoints,
                LinePlanner.Step,
                1
            )!;
        }

        double Rise(double exponent) =>
            Values(At(4, exponent), "Line1.Power")[0] / Values(At(1, exponent), "Line1.Power")[0];

        Assert.InRange(Rise(1), 1.5, 4);
        Assert.Equal(1 / 0.7, Math.Log(Rise(0.7)) / Math.Log(Rise(1)), 0.05);
    }

    [Fact]
    public void A_tariff_moves_the_work_out_of_the_dear_hours()
    {
        var start = FiveTanks.Value.State.TimeUtc;
        var flat = Plan(Settings);
        var dear = Plan(Settings, Tariffs.Dated([(start, 0.6), (start.AddHours(2), 0.1)]));

        Assert.InRange(Values(dear, "Line1.Power")[..8].Sum(), 0, 0.9 * Values(flat, "Line1.Power")[..8].Sum());
    }

    [Fact]
    public void No_more_air_is_asked_for_than_the_blower_gives()
    {
        var most = 0.8 * Values(Plan(Settings), "Line1.Tank4.OxygenTransfer").Max();

        var plan = Plan(
            Settings with
            {
                Tanks =
                [
                    .. Settings.Tanks.Select(tank =>
                        tank.Tank == "Tank4" ? tank with { MaximumTransferPerDay = most } : tank
                    ),
                ],
            }
        );

        Assert.InRange(Values(plan, "Line1.Tank4.OxygenTransfer").Max(), 0.9 * most, 1.02 * most);
    }

    [Fact]
    public void A_recycle_without_a_range_is_left_alone() =>
        Assert.DoesNotContain(Plan(Settings with { InternalRecycle = null }).Setpoints, series =>
            series.Name.Contains("Recycle", StringComparison.Ordinal)
        );

    [Fact]
    public void The_input_matrix_is_the_slope_of_the_prediction()
    {
        const double Change = 0.1;
        var (_, state, planner) = FiveTanks.Value;
        var model = planner.Linearise(state, LinePlanner.Step)!;
        var row = model.States.Index().Single(entry => entry.Item.Name == "Line1.Tank5.NO3").Index;
        var input = model.Inputs[2];
        double Nitrate(double mgL) =>
            Values(
                planner.Predict(
                    state,
                    new Dictionary<string, double[]> { [input.Name] = [mgL] },
                    TimeSpan.FromMinutes(1),
                    15
                )!,
                "Line1.Tank5.NO3"
            )[^1];

        var slope = (Nitrate(input.Value + Change) - Nitrate(input.Value - Change)) / (2 * Change);

        Assert.InRange(model.B[row][2], 0.9 * slope, 1.1 * slope);
    }

    [Theory]
    [InlineData(LineModel.Reduced)]
    [InlineData(LineModel.A)]
    public void The_smaller_models_can_be_planned_on(LineModel model)
    {
        var site = ControlledPlant.OneTank;
        var line = site.Line with { Model = model, Setpoints = null };
        var probes = new PlantProbes(site.Create(), site.Line, null);
        var pipeline = new LinePipeline(line, TimeSpan.FromMinutes(1));
        probes.Sample();
        pipeline.Step(SupervisedLoops.StartUtc, probes.Readings(SupervisedLoops.StartUtc));

        var plan = new LinePlanner(line).Plan(
            pipeline.CaptureState() with
            {
                Quality = ValueQuality.Good,
            },
            new SetpointSettings(),
            null
        );

        Assert.Equal(PlanStatus.Optimised, plan.Status);
        Assert.InRange(Values(plan.Trajectory, "Line1.Tank1.NH4").Average(), 0.1, 5);
    }

    [Fact]
    public void A_cancelled_plan_stops() =>
        Assert.Throws<OperationCanceledException>(() =>
            FiveTanks.Value.Planner.Plan(FiveTanks.Value.State, Settings, null, new CancellationToken(canceled: true))
        );

    private static Trajectory Plan(SetpointSettings settings, Tariff? tariff = null)
    {
        var plan = FiveTanks.Value.Planner.Plan(FiveTanks.Value.State, settings, tariff);
        Assert.Equal(PlanStatus.Optimised, plan.Status);
        return plan.Trajectory;
    }

    private static double[] Values(Trajectory trajectory, string name) =>
        trajectory.Predictions.Single(series => series.Name == name).Values;
}
