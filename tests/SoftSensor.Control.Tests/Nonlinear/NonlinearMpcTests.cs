using SoftSensor.Control.Nonlinear;
using SoftSensor.Control.Planning;
using SoftSensor.Numerics.Differentiation;
using SoftSensor.Numerics.Integration;
using SoftSensor.Numerics.Optimization;

namespace SoftSensor.Control.Tests.Nonlinear;

/// <summary>On x' = feed − x · u / (1 + u), which rests at x = feed · (1 + 1 / u), with outputs x and u.</summary>
public class NonlinearMpcTests
{
    private const int Steps = 40;
    private static readonly InputGoal Input = new(0.3, 0.1, 10) { MoveWeight = 1e-3 };
    private static readonly NonlinearMpc Thorough = new() { MaxIterations = 60, Tolerance = 1e-9 };

    [Fact]
    public void Gradients_match_finite_differences()
    {
        var problem = new ControlProblem(Horizon.Widening(Steps), [Input], [new(), new()]);
        var plan = problem.Plan((step, _) => 1 + Math.Sin(step));
        Assert.True(Plant().TryPredict(plan, withGradients: true, default));

        for (var move = 0; move < 7; move++)
        {
            var nudged = problem.Plan((step, _) => plan.InputsAt(step)[0]);
            nudged.Moves[move] += 1e-3;
            Plant().TryPredict(nudged, withGradients: false, default);
            Assert.Equal((nudged.OutputsAt(13)[0] - plan.OutputsAt(13)[0]) / 1e-3, plan.Gradient(13, 0)[move], 5e-3);
        }
    }

    [Fact]
    public void The_middle_of_an_economic_plan_rests_at_the_best_steady_state()
    {
        // The cost 4x + u is least at u = 2.
        var problem = new ControlProblem(
            Horizon.Widening(Steps),
            [Input],
            [new() { Price = _ => 4 }, new() { Price = _ => 1 }]
        );

        Assert.Equal(2, Thorough.Solve(problem, Plant(), problem.Plan())!.InputsAt(22)[0], 0.02);
    }

    [Fact]
    public void The_cheapest_plan_rides_the_output_limit()
    {
        var problem = new ControlProblem(
            Horizon.Widening(Steps),
            [Input],
            [new() { Maximum = 1.5, Penalty = _ => new Penalty(100) }, new() { Price = _ => 1 }]
        );

        var plan = Thorough.Solve(problem, Plant(), problem.Plan())!;

        Assert.All(Enumerable.Range(0, Steps), step => Assert.InRange(plan.OutputsAt(step)[0], 0, 1.501));
        Assert.Equal(2, plan.InputsAt(22)[0], 0.02);
    }

    [Fact]
    public void A_limit_on_the_rate_of_change_allows_more_after_a_longer_move()
    {
        var slow = Input with { LargestChangePerStep = 0.1 };
        var problem = new ControlProblem(Horizon.Widening(Steps), [slow], [new() { Price = _ => 1 }, new()]);

        var moves = Thorough.Solve(problem, Plant(), problem.Plan())!.Moves;

        // The moves start at steps 0, 1, 2, 4, 6, 8 and 12.
        Assert.Equal([0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.6], moves[..7], (wanted, found) => Math.Abs(wanted - found) < 1e-3);
    }

    [Fact]
    public void A_model_that_cannot_be_integrated_gives_no_plan_and_cancellation_throws()
    {
        var problem = new ControlProblem(Horizon.Widening(Steps), [Input], [new(), new()]);

        Assert.Null(Thorough.Solve(problem, Plant(double.NaN), problem.Plan()));
        Assert.Throws<OperationCanceledException>(() =>
            Thorough.Solve(problem, Plant(), problem.Plan(), new CancellationToken(true))
        );
    }

    private static IPredictor Plant(double feedRate = 1)
    {
        var graph = new ExpressionGraph();
        var x = graph.NewVariable();
        var u = graph.NewVariable();
        var feed = graph.NewVariable();
        var rates = new DifferentiableFunction(graph, [x, u], [feed], [feed - (x * u / (1 + u))]);
        var model = new ModelPredictor(
            rates,
            new DifferentiableFunction(graph, [x, u], [feed], [x, u]),
            new StiffIntegrator(rates, [0], [1e-7], 1e-7)
        );
        return model.From([1.2], 0.5, [.. Enumerable.Repeat(new[] { feedRate }, Steps)]);
    }
}
