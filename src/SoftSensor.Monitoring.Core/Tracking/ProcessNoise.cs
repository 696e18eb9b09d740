using SoftSensor.Estimation.Models;
using SoftSensor.LineModels.Parts;
using SoftSensor.Monitoring.Probes;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Plant.Quantities;
using static SoftSensor.Monitoring.Thresholds.FreedomThresholds;

namespace SoftSensor.Monitoring.Tracking;

/// <summary>
/// Raises the filter's process noise where the model fits badly or its inputs are unknown. A misfit frees the rates of
/// processes, the air, and the gap between a probe and the model. None of those can make or destroy COD or nitrogen.
/// </summary>
internal sealed class ProcessNoise(LineFilter filter, Probe[] probes, AerationTracker[] aeration)
{
    public void Apply(Rain rain, double days)
    {
        var wet = 1 + (RainFactor * (1 - rain.SewageShare) * rain.FlushShare * rain.FlushShare);
        filter.ScaleNoise(filter.Equations.Influent.Organic.Hours, wet);
        filter.ScaleNoise(filter.Equations.Influent.Nitrogen.Hours, wet);

        Span<double> logFactors = stackalloc double[QuantityKinds.Count];
        logFactors.Clear();
        foreach (var probe in probes)
        {
            AllowForMisfit(probe);
            if (probe.Equations.Target.Place == Place.Tank)
            {
                logFactors[(int)probe.Quantity] = Math.Max(logFactors[(int)probe.Quantity], probe.Misfit.LogFactor);
            }
        }

        FreeRates(logFactors);
        foreach (var tank in aeration)
        {
            AllowForUnseenAir(tank, days);
        }
    }

    private void AllowForMisfit(Probe probe)
    {
        if (probe.Equations.Wander is not { } wander)
        {
            return;
        }

        var target = probe.Equations.Target;
        var logFactor = probe.Misfit.LogFactor;
        var wanderLog = WanderShareOfLog * logFactor;
        if (target.Place == Place.Influent)
        {
            filter.NoisePerDay[probe.State.Index] *= Math.Exp(Math.Min(logFactor, LargestRateLog));
            wanderLog = Math.Min(wanderLog, LargestWanderLog);
        }
        else if (filter.Equations.Tanks[target.Tank].UnexplainedOf(target.Quantity) is { } unexplained)
        {
            filter.ScaleNoise(unexplained, Math.Exp(logFactor) - 1);
            wanderLog = Math.Min(wanderLog, LargestWanderLog);
        }

        filter.ScaleNoise(wander, Math.Exp(wanderLog));
    }

    private void FreeRates(ReadOnlySpan<double> logFactors)
    {
        var oxygenLog = logFactors[(int)Quantity.DO];
        var nitrateLog = logFactors[(int)Quantity.NO3];
        var rates = filter.Equations.Rates;
        FreeRate(rates.Nitrification, logFactors[(int)Quantity.NH4]);
        FreeRate(rates.Denitrification, nitrateLog);
        FreeRate(rates.Hydrolysis, Math.Max(nitrateLog, oxygenLog));

        var tanks = filter.Equations.Tanks;
        for (var tank = 0; tank < tanks.Count; tank++)
        {
            filter.ScaleNoise(tanks[tank].StateOf(Quantity.DO), Math.Exp(oxygenLog));
            filter.ScaleNoise(tanks[tank].StateOf(Quantity.NH4), 1);
            filter.ScaleNoise(tanks[tank].StateOf(Quantity.NO3), 1);
            if (tanks[tank].HasPhosphorus)
            {
                // The model lacks the organisms that store phosphate and release it.
                filter.ScaleNoise(tanks[tank].StateOf(Quantity.PO4), Math.Exp(logFactors[(int)Quantity.PO4]));
            }
        }
    }

    private void FreeRate(StateVariable rate, double logFactor) =>
        filter.ScaleNoise(rate, Math.Exp(Math.Min(logFactor, LargestRateLog)));

    private void AllowForUnseenAir(AerationTracker air, double days)
    {
        var tank = filter.Equations.Tanks[air.Tank];
        if (air.IsAnoxic)
        {
            filter.ScaleNoise(tank.StateOf(Quantity.DO), 0);
        }

        if (air.UnseenOxygenMgL > 0 && days > 0)
        {
            // The switch may have come at any time since the last reading.
            var perDay = Math.Pow(UnseenSwitchShare * air.UnseenOxygenMgL, 2) / days;
            Add(tank.StateOf(Quantity.NH4), AmmoniumPerOxygen * AmmoniumPerOxygen * perDay);
            Add(tank.StateOf(Quantity.NO3), NitratePerOxygen * NitratePerOxygen * perDay);
            Add(tank.StateOf(Quantity.DO), air.IsAnoxic ? 0 : UnseenOxygenVarianceFactor * perDay);
        }

        if (air is { IsIntermittent: true, PhaseIsTagged: false, Knowledge: AirKnowledge.Assumed })
        {
            Add(tank.StateOf(Quantity.NH4), UnknownPhaseNoisePerDay);
            Add(tank.StateOf(Quantity.NO3), UnknownPhaseNoisePerDay);
        }
    }

    private void Add(StateVariable state, double noisePerDay) => filter.NoisePerDay[state.Index] += noisePerDay;
}
