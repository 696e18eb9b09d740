using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Numerics.Integration;
using SoftSensor.Planning.Setpoints;

namespace SoftSensor.Planning.Savings;

/// <summary>What the model makes of one period.</summary>
internal readonly record struct Outcome(double KWhPerDay, double EffluentNh4MgL, double EffluentNo3MgL);

/// <summary>
/// The plant as it would be had it been run otherwise, on the same sewage. Each period is run twice, as it was and as it might
/// have been, and only the difference is carried on. So whatever the filter corrects in the one holds for the other too.
/// </summary>
internal sealed class Counterfactual(PlanningModel model)
{
    private readonly StiffIntegrator _integrator = model.CreateIntegrator();

    /// <summary>Its states less the real plant's. Empty while there is no difference.</summary>
    public double[] Departure { get; private set; } = [];

    /// <summary>Null if the model fails, and it then starts again from the real plant.</summary>
    public (Outcome Actual, Outcome Other)? Advance(Period period, double[] otherActuators)
    {
        double[] actual = [.. period.Start, .. period.Actuators];
        double[] other = [.. PlanningModel.Depart(period.Start, Departure), .. otherActuators];
        if (Run(period, actual) is not { } asItWas || Run(period, other) is not { } otherwise)
        {
            Departure = [];
            return null;
        }

        Departure = [.. model.StateNames.Select((_, state) => other[state] - actual[state])];
        return (asItWas, otherwise);
    }

    public void Persist(StateArchive archive)
    {
        var departure = archive.Keep("departure", Departure);
        Departure = departure.Length == model.StateNames.Count ? departure : [];
    }

    private Outcome? Run(Period period, double[] variables)
    {
        if (!_integrator.TryAdvance(variables, period.Disturbances, period.Days))
        {
            return null;
        }

        var outputs = new double[model.Outputs.Count];
        model.Outputs.Evaluate(variables, period.Disturbances, outputs);
        return new(
            outputs[model.Energy] / period.Days,
            outputs[PlanningModel.EffluentNh4],
            outputs[PlanningModel.EffluentNo3]
        );
    }
}
