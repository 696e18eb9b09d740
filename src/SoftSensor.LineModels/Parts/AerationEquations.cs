using SoftSensor.Estimation.Models;
using SoftSensor.Numerics.Differentiation;
using SoftSensor.Process.Models;

namespace SoftSensor.LineModels.Parts;

/// <summary>The oxygen supply of one aerated tank: from metered air, from air of unknown amount, or whatever holds a DO level.</summary>
internal sealed class AerationEquations
{
    // Stiff enough to keep DO within a tenth of a mg/L of its target at any usual uptake.
    private const double HoldPerDay = 20_000;

    private const double UsualExponent = 0.9;

    private readonly StateVariable _exponentOffset;
    private readonly InputVariable _meteredKla,
        _logAirflow,
        _unmeteredKla,
        _holdPerDay,
        _heldMgL,
        _heldIsGuess,
        _aerobic;

    public AerationEquations(LineBuilder builder, string tank, Term oxygenMgL, Term saturationMgL)
    {
        var model = builder.Model;
        _meteredKla = model.AddInput();
        _logAirflow = model.AddInput();
        _unmeteredKla = model.AddInput();
        _holdPerDay = model.AddInput();
        _heldMgL = model.AddInput();
        _heldIsGuess = model.AddInput();
        _aerobic = model.AddInput();
        Efficiency = model.AddState(
            $"{tank}.Air.Efficiency",
            new StatePrior
            {
                StdDev = 0.7,
                NoisePerDay = 0.002,
                Lower = -5,
                Upper = 5,
            }
        );
        Swing = model.AddState($"{tank}.Air.Swing", new StatePrior { Lower = -1, Upper = 30 });
        Loss = builder.Upset($"{tank}.Air.Loss", -0.5, 1);

        // Each extra m³ of air transfers less than the last, as bubbles grow and merge.
        _exponentOffset = builder.Wandering($"{tank}.Air.Exponent", 0.15, LineBuilder.SeasonDays);
        var exponent = UsualExponent + _exponentOffset.Value;
        var metered =
            _meteredKla.Value
            * Term.Exp(Efficiency.Value + (exponent * _logAirflow.Value))
            * OxygenTransfer.TemperatureFactor(builder.Celsius.Value)
            * (1 - Loss.Value);
        var kla = (metered + _unmeteredKla.Value) * (1 + Swing.Value);
        var held =
            _holdPerDay.Value * Term.Max((_heldMgL.Value * (1 + (_heldIsGuess.Value * Swing.Value))) - oxygenMgL, 0);
        var deficitMgL = saturationMgL - oxygenMgL;
        SupplyPerDay = (kla * deficitMgL) + held;
        KlaPerDay = kla + (held / Term.Max(deficitMgL, 0.5));
    }

    /// <summary>The logarithm of the transfer per unit of air, relative to the first guess.</summary>
    public StateVariable Efficiency { get; }

    /// <summary>The share by which the transfer differs just now: the meter's noise, all that an unmetered blower does, or the error of a guessed DO.</summary>
    public StateVariable Swing { get; }

    /// <summary>The share of the metered air that does not reach the tank.</summary>
    public StateVariable Loss { get; }

    public Term SupplyPerDay { get; }

    public Term KlaPerDay { get; }

    /// <summary>1 in the aerobic form of the filter; 0 in the anoxic form, where oxygen is not a state.</summary>
    public Term Aerobic => _aerobic.Value;

    /// <summary>The power of the airflow with which the transfer goes, given the filter's mean.</summary>
    public double ExponentIn(ReadOnlySpan<double> mean) => UsualExponent + mean[_exponentOffset.Index];

    public void SetMetered(Span<double> inputs, double referenceKlaPerDay, double airflowOverReference) =>
        Set(inputs, referenceKlaPerDay, Math.Log(airflowOverReference), 0, 0);

    public void SetUnmetered(Span<double> inputs, double referenceKlaPerDay) =>
        Set(inputs, 0, 0, referenceKlaPerDay, 0);

    public void SetHeld(Span<double> inputs, double oxygenMgL) => Set(inputs, 0, 0, 0, oxygenMgL);

    public void SetGuessed(Span<double> inputs, double oxygenMgL)
    {
        SetHeld(inputs, oxygenMgL);
        inputs[_heldIsGuess.Index] = 1;
    }

    public void SetOff(Span<double> inputs) => Set(inputs, 0, 0, 0, 0);

    public void SetAnoxic(Span<double> inputs)
    {
        SetOff(inputs);
        inputs[_aerobic.Index] = 0;
    }

    private void Set(Span<double> inputs, double meteredKla, double logAirflow, double unmeteredKla, double heldMgL)
    {
        inputs[_meteredKla.Index] = meteredKla;
        inputs[_logAirflow.Index] = logAirflow;
        inputs[_unmeteredKla.Index] = unmeteredKla;
        inputs[_holdPerDay.Index] = heldMgL > 0 ? HoldPerDay : 0;
        inputs[_heldMgL.Index] = heldMgL;
        inputs[_heldIsGuess.Index] = 0;
        inputs[_aerobic.Index] = 1;
    }
}
