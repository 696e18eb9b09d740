using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Planning.Setpoints;
using SoftSensor.Server.Clocks;
using SoftSensor.Server.Stepping;

namespace SoftSensor.Service.Tests.Supervision;

/// <summary>An hourly schedule whose plans end when and how a test says. Its fallback is 1.7 mg/L.</summary>
public class ScheduledPlanTests
{
    private static readonly LineSettings Line = SupervisedPlant.Supervised.Lines[0];
    private static readonly (double, double) FallingBack = (1.7, 0);

    private readonly List<(TaskCompletionSource<SetpointPlan> Result, CancellationToken Cancellation)> _asked = [];
    private LinePipeline _pipeline;

    public ScheduledPlanTests() => _pipeline = OffStepPipeline();

    private SetpointSchedule Schedule => _pipeline.Setpoints!;

    [Fact]
    public void The_last_plan_stays_in_force_until_the_next_is_there()
    {
        Assert.Equal(FallingBack, Step(0));
        Answer(0, oxygenMgL: 1);
        Assert.Equal((1, 1), Step(5));

        Assert.Equal((1, 1), Step(60));
        Assert.Equal((1, 1), Step(65));
        Answer(60, oxygenMgL: 2.5);

        Assert.Equal((2.5, 1), Step(70));
        Assert.Equal(2, _asked.Count);
        Assert.Null(Schedule.TakeNotice());
    }

    [Theory]
    [InlineData(false, "failed with InvalidOperationException: Broken.")]
    [InlineData(true, "is overdue: Broken.")]
    public void A_plan_that_fails_gives_the_fallback_until_the_next_is_due(bool isTimeout, string said)
    {
        AwaitSecondPlan();

        _asked[^1]
            .Result.SetException(
                isTimeout ? new TimeoutException("Broken.") : new InvalidOperationException("Broken.")
            );

        Assert.Equal(FallingBack, Step(65));
        Assert.EndsWith($"the plan of 2025-03-01T01:00:00Z {said}", Schedule.TakeNotice());
        Assert.Equal(FallingBack, Step(115));
        Assert.Equal(2, _asked.Count);
    }

    [Fact]
    public void A_plan_that_is_not_there_when_the_next_is_due_is_cancelled()
    {
        AwaitSecondPlan();
        Assert.Equal((1.5, 1), Step(115));

        Assert.Equal(FallingBack, Step(120));
        Assert.Contains("is overdue", Schedule.TakeNotice());
        Assert.Equal([true, false], _asked.Skip(1).Select(plan => plan.Cancellation.IsCancellationRequested));
    }

    [Fact]
    public void A_fall_in_quality_gives_the_fallback_in_the_same_step_even_if_a_plan_has_just_come()
    {
        AwaitSecondPlan();
        Answer(60, oxygenMgL: 2.5);

        Assert.Equal(FallingBack, Step(65, ValueQuality.Unconfirmed));
        Assert.Equal(FallingBack, Step(70));
        Assert.Equal(3, _asked.Count);
    }

    [Fact]
    public void Handing_back_is_a_ramp_and_the_status_says_why()
    {
        Step(0);
        Answer(0, oxygenMgL: 0.5);
        Step(5);

        int[] minutes = [10, 20, 25, 40, 60];
        var steps = Array.ConvertAll(minutes, minute => Step(minute, ValueQuality.NoCommunication));

        Assert.Equal([(1, 0), (1, 0), (1.5, 0), (1.7, 0), (1.7, 0)], steps);
        var values = Schedule.Step(
            EchoPlant.Start.AddMinutes(65),
            ValueQuality.NoCommunication,
            _pipeline.CaptureState
        );
        Assert.Equal((int)V1.PlanStatus.StaleEstimates, values.ElementAt(^3).Value);
    }

    [Fact]
    public void An_upset_asks_for_a_plan_at_once()
    {
        Step(0);
        Answer(0, oxygenMgL: 1);
        Step(5);

        Schedule.Step(EchoPlant.Start.AddMinutes(10), ValueQuality.Good, _pipeline.CaptureState, Caution.Upset);

        Assert.Equal(2, _asked.Count);
    }

    [Theory]
    [InlineData("supervisor", 15, true)]
    [InlineData("visitor", 15, false)]
    [InlineData("visitor", 35, true)]
    public void Another_callers_plan_is_taken_for_the_supervisors_only_once_that_has_run_out(
        string caller,
        int minute,
        bool isTaken
    )
    {
        static SetpointPlan At(int minute) =>
            new(PlanStatus.Optimised, new(EchoPlant.Start.AddMinutes(minute), LinePlanner.Step, []));
        var exchange = new PlanExchange();
        var second = At(minute);

        exchange.NoteAnswer("supervisor", At(0));
        exchange.NoteAnswer(caller, second);

        Assert.Equal(isTaken, ReferenceEquals(second, exchange.Requested));
    }

    [Theory]
    [InlineData(65, 1)]
    [InlineData(600, 0)]
    public void A_restart_asks_again_for_the_plan_under_way_and_offers_the_last_only_while_it_is_recent(
        int minute,
        double valid
    )
    {
        AwaitSecondPlan();
        var checkpoint = _pipeline.SaveCheckpoint();
        _pipeline = OffStepPipeline();
        _pipeline.RestoreCheckpoint(checkpoint);

        Assert.Equal(valid, Step(minute).Valid);
        Assert.Equal(3, _asked.Count);
    }

    [Fact]
    public void A_discarded_pipeline_cancels_its_plan()
    {
        var step = SupervisedPlant.Supervised.Step;
        var pacing = new PlanPacing(SourceClock.Wall, step, TimeProvider.System);
        var stepper = new LineStepper(() => new LivePipeline(_pipeline, pacing, new PlanExchange()), step);
        stepper.Step(new StepInput(EchoPlant.Start, [], LinkUp: true, Run: 0));
        Step(5);
        Assert.False(Assert.Single(_asked).Cancellation.IsCancellationRequested);

        stepper.Discard();

        Assert.True(Assert.Single(_asked).Cancellation.IsCancellationRequested);
    }

    [Fact]
    public void A_planner_that_throws_within_the_step_gives_the_fallback()
    {
        _pipeline = new LinePipeline(Line, SupervisedPlant.Supervised.Step);
        Schedule.Solver = (_, _) => throw new InvalidOperationException("Broken.");

        Assert.Equal(FallingBack, Step(0));
        Assert.Contains("Broken.", Schedule.TakeNotice());
    }

    private LinePipeline OffStepPipeline()
    {
        var pipeline = new LinePipeline(Line, SupervisedPlant.Supervised.Step);
        pipeline.Setpoints!.PlanOffStep(
            (_, cancellation) =>
            {
                _asked.Add((new(), cancellation));
                return _asked[^1].Result.Task;
            }
        );
        return pipeline;
    }

    private void AwaitSecondPlan()
    {
        Step(0);
        Answer(0, oxygenMgL: 1.5);
        Step(60);
    }

    private void Answer(int minute, double oxygenMgL)
    {
        Series[] setpoints = [new("Oxygen", "mg/L", [oxygenMgL]), new("Air", "", [1])];
        var trajectory = new Trajectory(EchoPlant.Start.AddMinutes(minute), TimeSpan.FromMinutes(5), setpoints);
        _asked[^1].Result.SetResult(new SetpointPlan(PlanStatus.Optimised, trajectory));
    }

    private (double OxygenMgL, double Valid) Step(int minute, ValueQuality quality = ValueQuality.Good)
    {
        var values = Schedule.Step(EchoPlant.Start.AddMinutes(minute), quality, _pipeline.CaptureState).ToList();
        return (values[0].Value, values[^2].Value);
    }
}
