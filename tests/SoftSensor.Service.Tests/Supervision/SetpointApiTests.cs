using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using SoftSensor.Server.Live;
using SoftSensor.Server.Supervision;
using SoftSensor.Service.Tests.OpcUaPublishing;
using SoftSensor.TestSupport;
using SoftSensor.V1;
using static SoftSensor.Service.Tests.Supervision.SupervisedPlant;

namespace SoftSensor.Service.Tests.Supervision;

public class SetpointApiTests(SupervisedPlant site) : IClassFixture<SupervisedPlant>
{
    private const string Oxygen = "Line1.Tank1.DO.Setpoint",
        Air = "Line1.Tank1.Aerating.Setpoint";

    [Fact]
    public async Task A_plan_keeps_the_limits_of_the_request_and_prices_its_energy()
    {
        var plan = await site.Setpoints.PlanSetpointsAsync(
            new()
            {
                Horizon = Hours(2),
                Tanks =
                {
                    new TankLimits
                    {
                        Tank = "Tank1",
                        MinimumDoMgL = 1.9,
                        MaximumDoMgL = 2.1,
                    },
                },
                Tariff =
                {
                    new Price { Start = site.Latest.Time, Price_ = 0.25 },
                },
            }
        );

        Assert.Equal(
            (PlanStatus.Optimised, site.Latest.Time, site.Latest.Time + Hours(0.5)),
            (plan.Status, plan.Trajectory.Start, plan.ValidUntil)
        );
        Assert.Equal([Oxygen, Air], plan.Trajectory.Setpoints.Select(series => series.Name));
        Assert.All(plan.Trajectory.Setpoints[0].Values, mgL => Assert.InRange(mgL, 1.9, 2.1));
        Assert.All(plan.Trajectory.Setpoints.Concat(plan.Trajectory.Predictions), series =>
            Assert.Equal(24, series.Values.Count)
        );
        Assert.Contains(plan.Trajectory.BindingLimits, limit =>
            limit is { Name: Oxygen, IsMaximum: false, Limit: 1.9, Excess: 0 }
        );
        Assert.InRange(plan.Trajectory.EnergyKWh, 50, 1000);
        Assert.Equal(0.25 * plan.Trajectory.EnergyKWh, plan.Trajectory.Cost, 1e-6);
    }

    [Fact]
    public async Task The_plan_on_offer_is_the_one_behind_the_published_setpoints()
    {
        var offered = (await site.Setpoints.GetOfferedPlanAsync(new())).Plan;

        Assert.Equal((PlanStatus.Optimised, site.Latest.Time), (offered.Status, offered.Trajectory.Start));
        Assert.Equal(Published(Oxygen), offered.Trajectory.Setpoints[0].Values[0]);
        Assert.Contains(offered.Trajectory.Predictions, series => series.Name == "Line1.Effluent.NH4");
        Assert.Equal(
            ((int)offered.Status, 0),
            (Published("Line1.Setpoints.Status"), Published("Line1.Setpoints.EnergySaved"))
        );
        Assert.InRange(Published("Line1.Setpoints.EnergyUsed") / (6 * offered.Trajectory.EnergyKWh), 0.7, 3);
    }

    [Fact]
    public Task Without_a_schedule_the_plan_on_offer_is_the_last_one_asked_for_and_carries_the_wasting()
    {
        var line = Supervised.Lines[0];
        var metered = line.Signals[^1] with { Value = null };
        var onRequest = line with
        {
            Signals = [.. line.Signals.SkipLast(1), metered],
            Setpoints = new() { WasteSludge = new() },
        };
        return UseAsync(Supervised with { Lines = [onRequest] }, async fresh =>
        {
            var request = FirstDay;
            var times = request.Readings.Select(reading => reading.Time.ToDateTime()).Distinct().ToList();
            request.Readings.Add(times.Select(timeUtc => Reading("WasteSludge.Flow", timeUtc, 330)));
            await fresh.Readings.SubmitReadingsAsync(request);
            var none = await Assert.ThrowsAsync<RpcException>(() =>
                fresh.Setpoints.GetOfferedPlanAsync(new()).ResponseAsync
            );

            var plan = await fresh.Setpoints.PlanSetpointsAsync(new());

            Assert.Equal(StatusCode.NotFound, none.StatusCode);
            Assert.Equal(plan, (await fresh.Setpoints.GetOfferedPlanAsync(new())).Plan);
            Assert.Equal("Line1.WasteSludge.Flow.Setpoint", plan.Trajectory.Setpoints[^1].Name);
            Assert.All(plan.Trajectory.Setpoints[^1].Values, m3PerDay => Assert.Equal(330, m3PerDay, 2.0));
        });
    }

    [Fact]
    public async Task The_state_is_the_published_one_and_its_covariance_gives_the_bands()
    {
        var state = await site.Setpoints.GetStateAsync(new());
        var (index, nitrate) = state.States.Index().Single(entry => entry.Item.Name == "Line1.Tank1.NO3");

        Assert.Equal((Quality.Good, state.States.Count), (state.Quality, (int)state.Covariance.Rows));
        Assert.Equal(Published("Line1.Tank1.NO3"), nitrate.Value, 1e-9);
        Assert.Equal(
            Published("Line1.Tank1.NO3.StdDev"),
            Math.Sqrt(state.Covariance.Values[index * (state.States.Count + 1)]),
            1e-6
        );
    }

    [Fact]
    public async Task The_linear_model_gives_what_the_prediction_does()
    {
        var model = await site.Setpoints.GetLinearModelAsync(new());
        var predicted = (await site.Setpoints.PredictAsync(new() { Horizon = Hours(0.25) })).Trajectory.Predictions;
        var now = model.States.Select(state => state.Value).ToArray();
        var inputs = model.Inputs.Select(input => input.Value).ToArray();

        var outputs = Affine(
            model.C,
            Affine(model.A, now, model.B, inputs, model.StateOffset),
            model.D,
            inputs,
            model.OutputOffset
        );

        Assert.Equal(
            model.Outputs.Select(output => (output.Name, output.Unit)),
            predicted.Select(series => (series.Name, series.Unit))
        );
        Assert.All(predicted.Index().Where(entry => entry.Item.Unit == "mg/L"), entry =>
            Assert.Equal(entry.Item.Values[0], outputs[entry.Index], 0.05)
        );
    }

    [Fact]
    public async Task Without_air_ammonium_rises_and_no_energy_is_used()
    {
        async Task<Trajectory> With(double air) =>
            (
                await site.Setpoints.PredictAsync(
                    new()
                    {
                        Step = Hours(1),
                        Setpoints =
                        {
                            new Series { Name = Air, Values = { air } },
                        },
                    }
                )
            ).Trajectory;
        static double LastNh4(Trajectory trajectory) =>
            trajectory.Predictions.Single(series => series.Name == "Line1.Tank1.NH4").Values[3];

        var off = await With(0);
        var on = await With(1);

        Assert.Equal(0, off.EnergyKWh);
        Assert.InRange(LastNh4(off), LastNh4(on) + 2, 30);
    }

    [Fact]
    public async Task Bad_input_is_refused_by_its_field()
    {
        Task Plan(string field, PlanSetpointsRequest request) =>
            AssertInvalidAsync(field, site.Setpoints.PlanSetpointsAsync(request));
        Task Predict(string field, params Series[] setpoints) =>
            AssertInvalidAsync(field, site.Setpoints.PredictAsync(new() { Setpoints = { setpoints } }));

        await Plan("line", new() { Line = "Line2" });
        await Plan("horizon", new() { Horizon = Hours(25) });
        await Plan("horizon", new() { Horizon = new() { Seconds = long.MaxValue } });
        await Plan("nh4_limit_mg_l", new() { Nh4LimitMgL = double.NaN });
        await Plan("weights.no3_k_wh_per_kg", new() { Weights = new() { No3KWhPerKg = -1 } });
        await Plan("tanks[0].tank", new() { Tanks = { new TankLimits { Tank = "Tank9" } } });
        await Plan(
            "tanks[0].minimum_do_mg_l",
            new()
            {
                Tanks =
                {
                    new TankLimits
                    {
                        Tank = "Tank1",
                        MinimumDoMgL = 2,
                        MaximumDoMgL = 1,
                    },
                },
            }
        );
        await Plan(
            "tanks[0].maximum_transfer_per_day",
            new()
            {
                Tanks =
                {
                    new TankLimits { Tank = "Tank1", MaximumTransferPerDay = double.PositiveInfinity },
                },
            }
        );
        await Plan("internal_recycle", new() { InternalRecycle = new() { MaximumM3PerDay = 100 } });
        await Plan(
            "internal_recycle.maximum_m3_per_day",
            new() { InternalRecycle = new() { MaximumM3PerDay = double.NaN } }
        );
        await Plan(
            "tariff[0].price",
            new()
            {
                Tariff =
                {
                    new Price { Start = site.Latest.Time, Price_ = double.NaN },
                },
            }
        );
        await Plan(
            "tariff[1].start",
            new()
            {
                Tariff =
                {
                    new Price { Start = site.Latest.Time },
                    new Price { Start = site.Latest.Time },
                },
            }
        );
        await Predict("setpoints[0].name", new Series { Name = "Line1.Tank1.DO", Values = { 1 } });
        await Predict("setpoints[0].values", new Series { Name = Oxygen });
        await Predict("setpoints[0].values[1]", new Series { Name = Oxygen, Values = { 1, double.NaN } });
        await AssertInvalidAsync("step", site.Setpoints.GetLinearModelAsync(new() { Step = new() }));
    }

    [Fact]
    public Task The_fallback_is_given_before_any_reading_while_settling_and_after_silence() =>
        UseAsync(Supervised, async fresh =>
        {
            async Task Expect(PlanStatus status)
            {
                var plan = await fresh.Setpoints.PlanSetpointsAsync(new());
                Assert.Equal(
                    (status, 1.7, 0.5, 0),
                    (
                        plan.Status,
                        plan.Trajectory.Setpoints[0].Values[^1],
                        plan.Trajectory.Setpoints[1].Values.Average(),
                        plan.Trajectory.Predictions.Count
                    )
                );
            }

            await Expect(PlanStatus.StaleEstimates);
            Assert.Equal(
                StatusCode.Unavailable,
                (
                    await Assert.ThrowsAsync<RpcException>(() => fresh.Setpoints.GetStateAsync(new()).ResponseAsync)
                ).StatusCode
            );
            var line = (
                await fresh.Readings.SubmitReadingsAsync(new() { Readings = { FirstDay.Readings.Take(600) } })
            ).Line;
            await Expect(PlanStatus.PoorEstimates);
            await fresh.Readings.SubmitReadingsAsync(new() { Time = line.Time + Hours(2) });
            await Expect(PlanStatus.StaleEstimates);
        });

    [Fact]
    public Task While_the_planner_is_flooded_lines_step_and_callers_get_the_fallback() =>
        UseAsync(Supervised, async busy =>
        {
            var readings = FirstDay.Readings;
            await busy.Readings.SubmitReadingsAsync(
                new() { Readings = { readings.Where(reading => reading.Time <= site.Latest.Time - Hours(1)) } }
            );
            using ManualResetEventSlim started = new(),
                release = new();
            var queue = busy.Service.Get<PlanningQueue>();
            var blocking = queue.RunAsync(
                0,
                _ => Task.Run(started.Set).Wait(Eventually.Patience) && release.Wait(Eventually.Patience),
                CancellationToken.None
            );
            await Eventually.True(() => started.IsSet);

            var late = await busy.Setpoints.PlanSetpointsAsync(new(), deadline: DateTime.UtcNow.AddSeconds(12));
            var flood = Enumerable
                .Range(0, 2 * PlanningQueue.MostWaiting)
                .Select(_ => busy.Setpoints.PredictAsync(new()).ResponseAsync)
                .ToList();
            var refused = await Assert.ThrowsAsync<RpcException>(() => Task.WhenAny(flood).Unwrap());
            var stepped = await busy.Readings.SubmitReadingsAsync(
                new() { Readings = { readings.Where(reading => reading.Time > site.Latest.Time - Hours(1)) } }
            );
            release.Set();

            Assert.Equal((PlanStatus.DeadlineMissed, 1.7), (late.Status, late.Trajectory.Setpoints[0].Values[^1]));
            Assert.Equal(StatusCode.ResourceExhausted, refused.StatusCode);
            Assert.Equal(site.Latest.Values, stepped.Line.Values);
            Assert.True(await blocking);
            await ((Task)Task.WhenAll(flood)).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
            );
            Assert.Equal(PlanStatus.Optimised, (await busy.Setpoints.PlanSetpointsAsync(new())).Status);
        });

    [Fact]
    public async Task A_lost_link_makes_the_estimates_stale_at_once()
    {
        site.Service.Get<SourceStatus>().IsLinkUp = false;
        var plan = await site.Setpoints.PlanSetpointsAsync(new());
        site.Service.Get<SourceStatus>().IsLinkUp = true;

        Assert.Equal(PlanStatus.StaleEstimates, plan.Status);
    }

    [Fact]
    public async Task A_plan_is_also_served_as_JSON()
    {
        using var http = site.Service.Http();
        using var response = await http.PostAsJsonAsync(
            "/v1/setpoints/plan",
            new { horizon = "3600s", weights = new { nh4KWhPerKg = 30 } }
        );

        Assert.Equal(
            "PLAN_STATUS_OPTIMISED",
            (string?)JsonNode.Parse(await response.Content.ReadAsStringAsync())!["status"]
        );
    }

    [NodeFact]
    public async Task The_example_supervisor_gets_setpoints()
    {
        using var supervisor = new NodePeer("supervisor/supervisor.js", site.Service.Endpoints.Grpc!.Authority);
        var expected = (await site.Setpoints.PlanSetpointsAsync(new() { Nh4LimitMgL = 3 })).Trajectory;

        var decision = await supervisor.ReceiveAsync();

        Assert.Equal("PLAN_STATUS_OPTIMISED", (string?)decision["status"]);
        Assert.Equal(
            (expected.Setpoints[0].Values[0], expected.EnergyKWh),
            ((double)decision["setpoints"]![Oxygen]!, (double)decision["energyKWh"]!)
        );
    }

    [NodeFact]
    public async Task Scheduled_setpoints_are_OPC_UA_nodes_with_a_flag_and_a_heartbeat()
    {
        await using var hmi = await site.Service.OpenHmiAsync();
        async Task<double> Read(string name) => (double)(await hmi.ReadAsync($"ns=2;s={name}"))["value"]!;

        Assert.Equal((1, 313), (await Read("Line1.Setpoints.Valid"), await Read("Line1.Setpoints.Heartbeat")));
        Assert.Equal((Published(Oxygen), Published(Air)), (await Read(Oxygen), await Read(Air)));
    }

    private static Duration Hours(double hours) => Duration.FromTimeSpan(TimeSpan.FromHours(hours));

    private static double[] Affine(
        Matrix left,
        double[] states,
        Matrix right,
        double[] inputs,
        IEnumerable<double> offset
    )
    {
        static double Dot(Matrix matrix, int row, double[] vector) =>
            vector.Select((value, column) => value * matrix.Values[(row * (int)matrix.Columns) + column]).Sum();
        return [.. offset.Select((constant, row) => constant + Dot(left, row, states) + Dot(right, row, inputs))];
    }

    private double Published(string name) => site.Latest.Values.Single(value => value.Name == name).Value;
}
