using System.Runtime.InteropServices;
using SoftSensor.Numerics.Scalars;
using SoftSensor.Process.Kinetics;
using SoftSensor.Process.Models;
using static SoftSensor.Process.Kinetics.Asm1Component;

namespace SoftSensor.Process.Simulation;

/// <summary>
/// Tanks in series with their recycles and a Takács clarifier. It has no controller and no clock:
/// set <see cref="Inputs"/>, call <see cref="Advance"/>, and read the tanks.
/// </summary>
public sealed class SimulatedPlant
{
    private const double SaturationAt15CelsiusMgL = 8;
    private const double TransferGainPerDegree = 1.024;

    private readonly double[] _volumesM3;
    private readonly Pipework _pipework;
    private readonly double[] _state;
    private readonly int _count;
    private readonly double[] _influent;
    private readonly double[] _underflow;
    private readonly double[] _liquor;
    private readonly double[] _conversion;
    private readonly TakacsClarifier _clarifier;
    private readonly AdaptiveStepper _stepper;
    private double _saturationMgL = SaturationAt15CelsiusMgL;
    private double _transferFactor = 1;

    /// <summary>Builds an ASM1 plant that is full of clean water.</summary>
    /// <param name="layout">The tanks and the clarifier.</param>
    /// <param name="valueAt15Celsius">The kinetic parameters; BSM1's when absent.</param>
    public SimulatedPlant(PlantLayout layout, Func<Asm1Parameter, double>? valueAt15Celsius = null)
        : this(new Asm1Biology(valueAt15Celsius ?? Asm1Parameters.Default), layout) { }

    internal SimulatedPlant(IBiology biology, PlantLayout layout)
    {
        _volumesM3 = [.. layout.VolumesM3];
        if (!_volumesM3.All(volume => volume > 0) || !(layout.ClarifierAreaM2 > 0 && layout.ClarifierDepthM > 0))
        {
            throw new ArgumentException("Volumes and the clarifier's sizes must be above zero.", nameof(layout));
        }

        if (layout.RecycleTo < 0 || layout.RecycleTo > layout.RecycleFrom || layout.RecycleFrom >= TankCount)
        {
            throw new ArgumentException(
                "The plant needs a tank, and its recycle must lead from one tank to an earlier one.",
                nameof(layout)
            );
        }

        Layout = layout;
        _pipework = layout.Pipework ?? Pipework.Plain(TankCount, new Recycle(layout.RecycleFrom, layout.RecycleTo));
        Inputs = new PlantInputs(TankCount);
        Biology = biology;
        _count = biology.ComponentCount;
        _influent = new double[_count];
        _underflow = new double[_count];
        _liquor = new double[_count];
        _conversion = new double[_count];
        _clarifier = new TakacsClarifier(layout.ClarifierAreaM2, layout.ClarifierDepthM, biology);
        _state = new double[(TankCount * _count) + _clarifier.StateCount];
        _stepper = new AdaptiveStepper(_state.Length, Rates);
    }

    public PlantLayout Layout { get; }

    public PlantInputs Inputs { get; }

    public int TankCount => _volumesM3.Length;

    /// <summary>Everything that the plant remembers. Copy it to run several futures from one past.</summary>
    public Span<double> State => _state;

    /// <summary>The solids in each layer of the clarifier, from the effluent down to the underflow.</summary>
    public ReadOnlySpan<double> ClarifierSolidsMgL => Clarifier[..TakacsClarifier.Layers];

    public double TankSolidsKg
    {
        get
        {
            var grams = 0.0;
            for (var tank = 0; tank < TankCount; tank++)
            {
                grams += _volumesM3[tank] * SolidsMgL(tank);
            }

            return grams / 1000;
        }
    }

    public double ClarifierSolidsKg
    {
        get
        {
            var sumMgL = 0.0;
            foreach (var layer in ClarifierSolidsMgL)
            {
                sumMgL += layer;
            }

            return sumMgL / TakacsClarifier.Layers * Layout.ClarifierAreaM2 * Layout.ClarifierDepthM / 1000;
        }
    }

    public double WastedSolidsKgPerDay =>
        WastedM3PerDay * (_pipework.WasteTank is { } tank ? SolidsMgL(tank) : Clarifier[TakacsClarifier.Bottom]) / 1000;

    public double EscapedSolidsKgPerDay => Inputs.EffluentM3PerDay * Clarifier[TakacsClarifier.Top] / 1000;

    internal IBiology Biology { get; }

    private double WastedM3PerDay => Inputs.InfluentM3PerDay - Inputs.EffluentM3PerDay;

    private double UnderflowM3PerDay =>
        _pipework.WasteTank is null ? Inputs.UnderflowM3PerDay : Inputs.ReturnSludgeM3PerDay;

    private Span<double> Clarifier => _state.AsSpan(TankCount * _count);

    /// <summary>A tank's concentrations, in the order of <see cref="Asm1Component"/>. One that is used up may lie a little under zero.</summary>
    public ReadOnlySpan<double> Tank(int tank) => _state.AsSpan(0, TankCount * _count).Slice(tank * _count, _count);

    public double SolidsMgL(int tank) => Biology.SolidsMgL(Tank(tank));

    public void Effluent(Span<double> concentrations) => Layer(TakacsClarifier.Top, concentrations);

    public void Underflow(Span<double> concentrations) => Layer(TakacsClarifier.Bottom, concentrations);

    /// <summary>A tank's KLa at the temperature of the last step.</summary>
    public double OxygenTransferPerDay(int tank) => Inputs.OxygenTransferPerDay[tank] * _transferFactor;

    /// <summary>What the biomass breathes under the conditions of the last step, in g/(m³·d).</summary>
    public double OxygenUptakePerDay(int tank)
    {
        Array.Clear(_conversion);
        AddConversion(Tank(tank), _conversion);
        return -_conversion[Oxygen];
    }

    /// <summary>Fills the plant with about the sludge that its present inputs would grow, which shortens a warm-up.</summary>
    public void Inoculate()
    {
        var thickening =
            (Inputs.InfluentM3PerDay + Inputs.ReturnSludgeM3PerDay) / Math.Max(Inputs.UnderflowM3PerDay, 1e-9);
        var wasteThickening = _pipework.WasteTank is null ? thickening : 1;
        Biology.Inoculate(_liquor, Inputs, _volumesM3.Sum(), wasteThickening);
        for (var tank = 0; tank < TankCount; tank++)
        {
            _liquor.CopyTo(_state, tank * _count);
        }

        _clarifier.Fill(Clarifier, _liquor, Math.Min(thickening, 3) * Biology.SolidsMgL(_liquor));
    }

    /// <summary>Runs the plant for any length of time with its inputs held.</summary>
    /// <exception cref="ArithmeticException">An input is not a number, or the plant is far outside what can be built.</exception>
    public void Advance(double days)
    {
        if (!double.IsFinite(days) || days < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(days), days, "A step must be finite and not negative.");
        }

        var warming = Inputs.Celsius - Asm1Parameters.ReferenceCelsius;
        Biology.Prepare(Inputs, _influent);
        _transferFactor = Math.Pow(TransferGainPerDegree, warming);

        // Oxygen's solubility is close to inversely proportional to 31.6 °C plus the temperature.
        _saturationMgL = SaturationAt15CelsiusMgL / (1 + (warming / (31.6 + Asm1Parameters.ReferenceCelsius)));
        _saturationMgL *= OxygenTransfer.PressureRatio(Layout.AltitudeM);
        _stepper.Advance(_state, days);
    }

    /// <summary>Writes as many of a clarifier layer's components as there is room for.</summary>
    private void Layer(int layer, Span<double> concentrations)
    {
        _clarifier.Composition(Clarifier, Tank(TankCount - 1), layer, _liquor);
        _liquor.AsSpan(0, Math.Min(_count, concentrations.Length)).CopyTo(concentrations);
    }

    private void Rates(ReadOnlySpan<double> state, Span<double> rates)
    {
        var inputs = Inputs;
        var clarifier = state[(TankCount * _count)..];
        var feed = state.Slice((TankCount - 1) * _count, _count);
        _clarifier.Composition(clarifier, feed, TakacsClarifier.Bottom, _underflow);
        _clarifier.Rates(clarifier, feed, inputs.EffluentM3PerDay, UnderflowM3PerDay, rates[(TankCount * _count)..]);
        for (var tank = 0; tank < TankCount; tank++)
        {
            var liquor = state.Slice(tank * _count, _count);
            var change = rates.Slice(tank * _count, _count);
            var perM3 = 1 / _volumesM3[tank];
            change.Clear();
            if (_pipework.InfluentShares[tank] is > 0 and var share)
            {
                AddInflow(share * inputs.InfluentM3PerDay * perM3, _influent, liquor, change);
            }

            if (tank == 0)
            {
                AddInflow(inputs.ReturnSludgeM3PerDay * perM3, _underflow, liquor, change);
            }
            else
            {
                AddInflow(OnwardM3PerDay(tank - 1) * perM3, state.Slice((tank - 1) * _count, _count), liquor, change);
            }

            for (var index = 0; index < _pipework.Recycles.Length; index++)
            {
                if (_pipework.Recycles[index] is var recycle && recycle.To == tank)
                {
                    var recycled = state.Slice(recycle.From * _count, _count);
                    AddInflow(inputs.RecyclesM3PerDay[index] * perM3, recycled, liquor, change);
                }
            }

            Biology.AddDoses(inputs, tank, perM3, change);
            change[Oxygen] += OxygenTransferPerDay(tank) * (_saturationMgL - liquor[Oxygen]);
            AddConversion(liquor, change);
        }
    }

    private double OnwardM3PerDay(int tank) =>
        _pipework
            .Onward<Real>(
                tank,
                Inputs.InfluentM3PerDay,
                Inputs.ReturnSludgeM3PerDay,
                WastedM3PerDay,
                MemoryMarshal.Cast<double, Real>(Inputs.RecyclesM3PerDay)
            )
            .Value;

    private static void AddInflow(
        double dilutionPerDay,
        ReadOnlySpan<double> inflow,
        ReadOnlySpan<double> liquor,
        Span<double> change
    )
    {
        for (var component = 0; component < change.Length; component++)
        {
            change[component] += dilutionPerDay * (inflow[component] - liquor[component]);
        }
    }

    private void AddConversion(ReadOnlySpan<double> liquor, Span<double> change)
    {
        // ASM1 lets heterotrophs take ammonium that is not there, and its Monod terms have a pole below zero.
        for (var component = 0; component < _count; component++)
        {
            _liquor[component] = liquor[component] < 0 ? 0 : liquor[component];
        }

        Biology.AddConversion(_liquor, change);
    }
}
