using SoftSensor.Control.Planning;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Setpoints;
using SoftSensor.Monitoring.Text;
using SoftSensor.Numerics.Optimization;

namespace SoftSensor.Planning.Setpoints;

/// <summary>Turns settings into a control problem. Every cost is in kWh, over the usual daily energy of a line with this load.</summary>
internal sealed class PlanGoals(PlanningModel model, LineState state, SetpointSettings settings)
{
    private const double UsualKWhPerKgNitrogen = 6;
    private const double NitrificationKWhPerKg = 2.5;
    private const double MoveWeight = 0.04;

    // BSM1's effluent index counts a kg of ready COD as a twentieth of a kg of ammonium.
    private const double EffluentCodOverNh4 = 0.05;

    // A third of it takes oxygen at once, at about 0.75 kWh for each further kg.
    private const double HeldCodKWhPerKg = 0.25;

    // An upset finds a plan with less in hand than the plant's own control had, and that is made up whatever it costs.
    private const double UpsetExcessFactor = 5;

    // Phosphate that is a tenth off its target costs as much as a tenth of the usual energy.
    private const double PhosphateWeight = 20;

    // Far above what any nitrogen is worth, since a setpoint that the blower cannot hold makes the prediction wrong.
    private static readonly Penalty OutOfReach = new(0.05, 0.001);

    private readonly double _usualKWhPerDay =
        UsualKWhPerKgNitrogen * state.Inflow.MeanM3PerDay * Math.Max(model.Line.Influent.Nh4MgL, 1) / 1000;

    private int? ProtectedOxygen =>
        settings.River is { } goal ? model.ReachOxygen(goal.ReachIn(model.Line.River!)) : null;

    public ControlProblem Problem(Horizon horizon, Tariff? tariff) =>
        new(horizon, [.. model.Actuators.Select(InputGoal)], OutputGoals(horizon.Steps, tariff));

    /// <summary>The soft limits of each output of the model.</summary>
    public (double Minimum, double Maximum) LimitsOf(int output) =>
        output switch
        {
            PlanningModel.EffluentNh4 => (double.NegativeInfinity, settings.Nh4LimitMgL),
            PlanningModel.EffluentNitrogen => (double.NegativeInfinity, settings.TotalNitrogenLimitMgL),
            _ when model.IsTransfer(output)
                    && settings.Of(model.Line.Tanks[model.AeratedTanks[output - PlanningModel.FirstTransfer]].Name)
                        is var tank => (
                tank.MinimumTransferPerDay,
                tank.MaximumTransferPerDay ?? double.PositiveInfinity
            ),
            _ when output == ProtectedOxygen => (
                settings.River!.MinimumDoMgL ?? double.NegativeInfinity,
                double.PositiveInfinity
            ),
            _ when output == ProtectedOxygen + 1 => (
                double.NegativeInfinity,
                settings.River!.MaximumNh4MgL ?? double.PositiveInfinity
            ),
            _ => (double.NegativeInfinity, double.PositiveInfinity),
        };

    /// <summary>How far below its upper limit an output is kept: by one standard deviation, and by half of the limit at most.</summary>
    public double MarginOf(int output)
    {
        var stdDevMgL = output switch
        {
            PlanningModel.EffluentNh4 => state.Nh4StdDevMgL,
            PlanningModel.EffluentNitrogen => double.Hypot(state.Nh4StdDevMgL, state.No3StdDevMgL),
            _ => 0,
        };
        return Math.Min(stdDevMgL, LimitsOf(output).Maximum / 2);
    }

    /// <summary>The one limit in the river that an identified model can keep.</summary>
    public OutputGoal RiverLimit() =>
        RiverGoal(ProtectedOxygen!.Value + (settings.River!.MinimumDoMgL is null ? 1 : 0));

    /// <summary>The excess is weighed at the usual flows, or a flood would outbid every other goal.</summary>
    private OutputGoal RiverGoal(int output)
    {
        var river = model.Line.River!;
        var price =
            settings.River!.WeightKWhPerKg
            * ((river.FlowM3PerDay / river.EffluentFactor) + state.Inflow.MeanM3PerDay)
            / 1000
            / _usualKWhPerDay;
        return new OutputGoal
        {
            Minimum = LimitsOf(output).Minimum,
            Maximum = LimitsOf(output).Maximum,
            Penalty = _ => new(price),
        };
    }

    private InputGoal InputGoal(Actuator actuator, int index)
    {
        var current = state.Actuators[index].Value;
        var (minimum, maximum, fallback) = actuator.RangeIn(model.Line, settings) ?? (current, current, current);
        var isCautious = state.Operation.Caution != Caution.None;
        var lowest = actuator.Kind switch
        {
            _ when !isCautious => minimum,
            ActuatorKind.Oxygen => fallback,
            ActuatorKind.Aerating => Fallback.AeratedShare(actuator.TankIn(model.Line, settings)),
            _ => minimum,
        };
        return new InputGoal(current, lowest, maximum)
        {
            // Where caution is called for, air cannot come too fast.
            LargestChangePerStep = isCautious
                ? double.PositiveInfinity
                : actuator.LargestChange(state.Inflow.MeanM3PerDay),
            Scale = actuator.Kind switch
            {
                ActuatorKind.Recycle => state.Inflow.MeanM3PerDay,
                ActuatorKind.MetalDose => Math.Max(maximum / 4, 0.01),
                ActuatorKind.Aerating => 0.2,
                _ => 0.5,
            },

            // The shortest phases already keep a switch from chattering.
            MoveWeight = actuator.Kind == ActuatorKind.Aerating ? 0 : MoveWeight * settings.Weights.Moves,
        };
    }

    private OutputGoal[] OutputGoals(int steps, Tariff? tariff)
    {
        var prices = RelativePrices(steps, tariff);
        double PerMgL(double kWhPerKg, int step) =>
            kWhPerKg
            * state.Inflow.InfluentM3PerDay((step + 0.5) * LinePlanner.Step.TotalDays)
            / 1000
            / _usualKWhPerDay;
        Func<int, Penalty> PenaltyOf(int output)
        {
            var isUrgent = output == PlanningModel.EffluentNh4 && state.Operation.Caution == Caution.Upset;
            var kWhPerKg = settings.Weights.ExcessKWhPerKg * (isUrgent ? UpsetExcessFactor : 1);
            return output < PlanningModel.FirstTransfer ? step => new(PerMgL(kWhPerKg, step)) : _ => OutOfReach;
        }

        double AtEnd(double kWh, int step) => step < steps - 1 ? 0 : kWh / LinePlanner.Step.TotalDays / _usualKWhPerDay;

        // What the last tank holds at the end is priced as nitrate, or a large tank would be used to store nitrogen for free.
        double Held(double kWhPerKg, int step) => AtEnd(kWhPerKg * model.Line.Tanks[^1].VolumeM3 / 1000, step);

        // Σ pₖ (Eₖ − Eₖ₋₁) = Σ (pₖ − pₖ₊₁) Eₖ, for the running total E.
        double PerKWhSoFar(int step) =>
            (prices[step] - prices.ElementAtOrDefault(step + 1)) / LinePlanner.Step.TotalDays / _usualKWhPerDay;
        var nh4 = settings.Weights.Nh4KWhPerKg;
        var no3 = settings.Weights.No3KWhPerKg;

        // Nitrogen is priced as it leaves the last tank: all of it reaches the river, though some only after the horizon.
        return
        [
            .. model.OutputNames.Select(
                (_, output) =>
                    output switch
                    {
                        PlanningModel.TankNh4 => new OutputGoal
                        {
                            Price = step => PerMgL(nh4, step) + Held(Math.Min(nh4, no3 + NitrificationKWhPerKg), step),
                        },
                        PlanningModel.TankNo3 => new OutputGoal { Price = step => PerMgL(no3, step) + Held(no3, step) },
                        _ when output == model.Phosphate && settings.Phosphorus is { Po4MgL: var target } =>
                            new OutputGoal { Target = _ => target, TargetWeight = PhosphateWeight / (target * target) },
                        _ when output == ProtectedOxygen || output == ProtectedOxygen + 1 => RiverGoal(output),
                        _ => new OutputGoal
                        {
                            Minimum = LimitsOf(output).Minimum,
                            Maximum = LimitsOf(output).Maximum - MarginOf(output),
                            Penalty = PenaltyOf(output),
                        },
                    }
            ),
            new OutputGoal { Price = PerKWhSoFar },
            // Otherwise a plan would leave COD unburnt, in the effluent or for the next plan, and call that a saving.
            new OutputGoal { Price = step => PerMgL(EffluentCodOverNh4 * nh4, step) },
            new OutputGoal { Price = step => AtEnd(HeldCodKWhPerKg, step) },
        ];
    }

    /// <summary>Prices over the mean size of those of the coming day, so that a tariff shifts the work without changing what clean water is worth.</summary>
    private double[] RelativePrices(int steps, Tariff? tariff)
    {
        double Price(int step) => tariff?.Invoke(state.TimeUtc + ((step + 0.5) * LinePlanner.Step)) ?? 1;
        var mean = Enumerable
            .Range(0, Durations.StepsIn(TimeSpan.FromDays(1), LinePlanner.Step))
            .Average(step => Math.Abs(Price(step)));
        return [.. Enumerable.Range(0, steps).Select(step => mean > 0 ? Price(step) / mean : 1)];
    }
}
