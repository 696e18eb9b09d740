using SoftSensor.Numerics.Optimization;

namespace SoftSensor.Control.Planning;

/// <summary>The cost and limits of a plan (O'Brien's thesis, 2.3.3 and 2.5). Scale the costs so that those of a step are near 1.</summary>
public sealed record ControlProblem(Horizon Horizon, IReadOnlyList<InputGoal> Inputs, IReadOnlyList<OutputGoal> Outputs)
{
    private const double Tolerance = 1e-6;

    /// <summary>A plan within the hard limits, with no outputs yet.</summary>
    /// <param name="guess">The wanted value for a step and an input. Without it the inputs stay as they are.</param>
    public Prediction Plan(Func<int, int, double>? guess = null)
    {
        var plan = new Prediction(Horizon, Inputs.Count, Outputs.Count);
        for (var variable = 0; variable < plan.Moves.Length; variable++)
        {
            var (move, input) = Math.DivRem(variable, Inputs.Count);
            plan.Moves[variable] = guess is null
                ? Inputs[input].Start
                : Enumerable.Range(Horizon.StartOf(move), Horizon.LengthOf(move)).Average(step => guess(step, input));
        }

        Confine(plan.Moves);
        return plan;
    }

    public double Cost(Prediction plan)
    {
        var cost = 0.0;
        for (var variable = 0; variable < plan.Moves.Length; variable++)
        {
            var goal = Inputs[variable % Inputs.Count];
            var value = plan.Moves[variable];
            cost +=
                (
                    (goal.MoveWeight * Math.Pow(value - Before(plan.Moves, variable), 2))
                    + (goal.TargetWeight * Horizon.LengthOf(variable / Inputs.Count) * Math.Pow(value - goal.Target, 2))
                ) / (2 * goal.Scale * goal.Scale);
        }

        for (var step = 0; step < Horizon.Steps; step++)
        {
            for (var output = 0; output < Outputs.Count; output++)
            {
                cost += Outputs[output].CostOf(step, plan.OutputsAt(step)[output]);
            }
        }

        return cost;
    }

    /// <summary>The best plan if the outputs are linear in the moves, with the outputs that this would give. Null if the solve fails.</summary>
    /// <param name="around">A plan within the hard limits, with its outputs and gradients.</param>
    /// <param name="damping">A weight on leaving that plan, which stands in for the curvature of a nonlinear plant.</param>
    /// <param name="cancellation">Stops the solve with an exception.</param>
    public Prediction? Improve(Prediction around, double damping, CancellationToken cancellation)
    {
        // The variables are the changes to the plan, each in units of its input's scale.
        var program = new QuadraticProgram(around.Moves.Length);
        AddInputs(program, around.Moves, damping);
        AddOutputs(program, around);
        if (program.Solve(Tolerance, cancellation) is not { X: var changes })
        {
            return null;
        }

        var plan = new Prediction(Horizon, Inputs.Count, Outputs.Count);
        for (var variable = 0; variable < changes.Length; variable++)
        {
            changes[variable] *= Inputs[variable % Inputs.Count].Scale;
            plan.Moves[variable] = around.Moves[variable] + changes[variable];
        }

        Confine(plan.Moves);
        for (var step = 0; step < Horizon.Steps; step++)
        {
            for (var output = 0; output < Outputs.Count; output++)
            {
                var value = around.OutputsAt(step)[output];
                var gradient = around.Gradient(step, output);
                for (var variable = 0; variable < gradient.Length; variable++)
                {
                    value += gradient[variable] * changes[variable];
                }

                plan.OutputsAt(step)[output] = value;
            }
        }

        return plan;
    }

    private double Before(double[] moves, int variable) =>
        variable < Inputs.Count ? Inputs[variable].Start : moves[variable - Inputs.Count];

    private double LargestMove(int variable)
    {
        var (move, input) = Math.DivRem(variable, Inputs.Count);
        var steps = move == 0 ? 1 : Horizon.LengthOf(move - 1);
        return Math.Min(Inputs[input].LargestMove, steps * Inputs[input].LargestChangePerStep);
    }

    /// <summary>The solver meets limits only to its tolerance, and a hard limit must hold exactly.</summary>
    private void Confine(double[] moves)
    {
        for (var variable = 0; variable < moves.Length; variable++)
        {
            var goal = Inputs[variable % Inputs.Count];
            var before = Before(moves, variable);
            var largest = LargestMove(variable);
            moves[variable] = Math.Clamp(
                Math.Clamp(moves[variable], before - largest, before + largest),
                goal.Minimum,
                goal.Maximum
            );
        }
    }

    private void AddInputs(QuadraticProgram program, double[] moves, double damping)
    {
        var difference = new double[Inputs.Count + 1];
        difference[0] = -1;
        difference[^1] = 1;
        for (var variable = 0; variable < moves.Length; variable++)
        {
            var goal = Inputs[variable % Inputs.Count];
            var value = moves[variable];
            var steps = Horizon.LengthOf(variable / Inputs.Count);
            program.AddRange(variable, [1], (goal.Minimum - value) / goal.Scale, (goal.Maximum - value) / goal.Scale);
            program.AddSquare(variable, [1], (goal.Target - value) / goal.Scale, goal.TargetWeight * steps);
            program.AddSquare(variable, [1], 0, damping * steps);

            var (first, row) = variable < Inputs.Count ? (variable, [1]) : (variable - Inputs.Count, difference);
            var move = value - Before(moves, variable);
            program.AddSquare(first, row, -move / goal.Scale, goal.MoveWeight);
            var largest = LargestMove(variable);
            if (largest < goal.Maximum - goal.Minimum)
            {
                program.AddRange(first, row, (-largest - move) / goal.Scale, (largest - move) / goal.Scale);
            }
        }
    }

    private void AddOutputs(QuadraticProgram program, Prediction around)
    {
        var scaled = new double[around.Moves.Length];
        for (var step = 0; step < Horizon.Steps; step++)
        {
            for (var output = 0; output < Outputs.Count; output++)
            {
                var goal = Outputs[output];
                var value = around.OutputsAt(step)[output];
                var gradient = around.Gradient(step, output);
                var row = scaled.AsSpan(0, gradient.Length);
                var lowest = value;
                var highest = value;
                for (var variable = 0; variable < row.Length; variable++)
                {
                    var input = Inputs[variable % Inputs.Count];
                    var move = around.Moves[variable];
                    row[variable] = gradient[variable] * input.Scale;
                    var down = gradient[variable] * (input.Minimum - move);
                    var up = gradient[variable] * (input.Maximum - move);
                    lowest = lowest + Math.Min(down, up);
                    highest = highest + Math.Max(down, up);
                }

                program.AddLinear(0, row, goal.Price?.Invoke(step) ?? 0);
                if (goal.Target is not null)
                {
                    program.AddSquare(0, row, goal.Target(step) - value, goal.TargetWeight);
                }

                // A limit that no allowed plan can reach is left out, which spares the solver most of them.
                program.AddRange(
                    0,
                    row,
                    lowest >= goal.Minimum ? double.NegativeInfinity : goal.Minimum - value,
                    highest <= goal.Maximum ? double.PositiveInfinity : goal.Maximum - value,
                    goal.Penalty?.Invoke(step) ?? default
                );
            }
        }
    }
}
