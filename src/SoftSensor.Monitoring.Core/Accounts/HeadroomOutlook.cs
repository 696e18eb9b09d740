using SoftSensor.Estimation.Filters;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.Outlooks;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Signals;

namespace SoftSensor.Monitoring.Accounts;

/// <summary>Holds a line's nitrification capacity against the ammonium that its learned day will bring.</summary>
internal sealed class HeadroomOutlook(ITickResult line)
{
    private const double GramsPerKg = 1000;
    private const double AmpleMgL = 100;

    private readonly OutputEstimates _outputs = new(line.Equations.Model);

    public Headroom? Read()
    {
        if (!line.HasStarted || !line.Equations.Traits.SeesInfluent || line.Aeration.IsEmpty)
        {
            return null;
        }

        line.Filter.Estimate(_outputs);
        var equations = line.Equations;
        var ammonium = equations.OutputOf(-1, "Influent.NH4");
        var nowKgPerDay = _outputs.Values[ammonium] * line.Filter.Inputs[equations.Flows.Influent.Index] / GramsPerKg;
        var hours = LoadsAhead(ammonium);
        var (peakHour, peakKgPerDay) = hours.Index().MaxBy(hour => hour.Item);
        var peakUtc = line.Signals.NowUtc.AddHours(peakHour + 0.5);
        var capacity = Capacity();
        var asAerated = Math.Clamp(line.Aeration.Sum(AsAeratedKgPerDay), 0, capacity.Value);
        return new(capacity, asAerated, Math.Max(0, nowKgPerDay), hours.Average(), peakKgPerDay, peakUtc);
    }

    /// <summary>The tanks share one sludge, so their errors add up.</summary>
    private Uncertain Capacity()
    {
        var kgPerDay = 0.0;
        var stdDev = 0.0;
        foreach (var air in line.Aeration)
        {
            var output = line.Equations.OutputOf(air.Tank, "NitrificationCapacity");
            var perMgLHour = TimeSpan.HoursPerDay * line.Equations.Line.Tanks[air.Tank].VolumeM3 / GramsPerKg;
            kgPerDay += perMgLHour * Math.Max(0, _outputs.Values[output]);
            stdDev += perMgLHour * _outputs.StdDevs[output];
        }

        return new(kgPerDay, stdDev);
    }

    /// <summary>How much faster nitrate would be made with ample ammonium than with none, which holds for any of the models.</summary>
    private double AsAeratedKgPerDay(IAerationStatus air)
    {
        var equations = line.Equations;
        var tank = equations.Tanks[air.Tank];
        var nitrate = tank.StateOf(Quantity.NO3).Index;
        double[] state = [.. line.Filter.Mean];
        state[tank.StateOf(Quantity.DO).Index] = air.Cycle.OxygenMgL;
        state[equations.Rates.Nitrification.Index] = 0;
        state[nitrate] = 0;
        var rates = new double[equations.Model.Rates.Count];
        double NitratePerDay(double ammoniumMgL)
        {
            state[tank.StateOf(Quantity.NH4).Index] = ammoniumMgL;
            equations.Model.Rates.Evaluate(state, line.Filter.Inputs, rates);
            return rates[nitrate];
        }

        var aeratedShare = air.IsIntermittent ? air.Cycle.OnDays / (air.Cycle.OnDays + air.Cycle.OffDays) : 1;
        return aeratedShare * (NitratePerDay(AmpleMgL) - NitratePerDay(0)) * tank.Settings.VolumeM3 / GramsPerKg;
    }

    /// <summary>In kg a day, for each of the next 24 hours. What lasts only hours is left out.</summary>
    private double[] LoadsAhead(int ammonium)
    {
        var equations = line.Equations;
        var inflow = new InflowOutlook(line);
        double[] state = [.. line.Filter.Mean];
        state[equations.Influent.Nitrogen.Shock.Index] = 0;
        state[equations.Influent.Nitrogen.Hours.Index] = 0;
        var inputs = new double[equations.Model.InputCount];
        var outputs = new double[equations.Model.Outputs.Count];
        var loads = new double[TimeSpan.HoursPerDay];
        for (var hour = 0; hour < loads.Length; hour++)
        {
            inflow.Set(equations, inputs, (hour + 0.5) / TimeSpan.HoursPerDay);
            equations.Model.Outputs.Evaluate(state, inputs, outputs);
            loads[hour] = outputs[ammonium] * inputs[equations.Flows.Influent.Index] / GramsPerKg;
        }

        return loads;
    }
}
