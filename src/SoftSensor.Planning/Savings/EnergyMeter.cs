using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Results;
using SoftSensor.Monitoring.Statistics;
using SoftSensor.Planning.Operation;

namespace SoftSensor.Planning.Savings;

/// <summary>The power of the blowers and the recycle, in kWh/d.</summary>
/// <param name="Used">By the metered air where there is any.</param>
/// <param name="ByTransfer">As the planning model would have it, by the estimated transfer. It does not show diffusers fouling.</param>
internal readonly record struct Power(double Used, double ByTransfer);

/// <summary>Turns air into energy. A m³ of air is priced by the oxygen that it brought under the plant's own control.</summary>
internal sealed class EnergyMeter(ITickResult line, LineOperation operation, SetpointSettings settings)
{
    private const double FewestDays = 2;

    private readonly RunningMean[] _kWhPerDay = new RunningMean[line.Aeration.Length];
    private readonly RunningMean[] _airflow = new RunningMean[line.Aeration.Length];

    /// <summary>Call once for each tick that had readings.</summary>
    public Power Read()
    {
        var pumping = settings.PumpingKWhPerM3 * RecycleM3PerDay();
        var used = pumping;
        var byTransfer = pumping;
        for (var index = 0; index < operation.Air.Count; index++)
        {
            var reading = operation.Air[index];
            var volumeM3 = line.Equations.Line.Tanks[reading.Tank].VolumeM3;
            var kWhPerDay = operation
                .BlowerOf(reading.Tank)
                .KWhPerDay(reading.TransferPerDay, volumeM3, settings.AerationKgPerKWh);
            byTransfer += kWhPerDay;
            used += Metered(index, reading, kWhPerDay) ?? kWhPerDay;
        }

        return new(used, byTransfer);
    }

    /// <param name="archive">Where it is kept.</param>
    /// <param name="rescale">The factor by which an edit of the plant file changes every kWh.</param>
    public void Persist(StateArchive archive, double rescale)
    {
        foreach (var (index, air) in line.Aeration.Index())
        {
            var tank = archive.Under(line.Equations.Line.Tanks[air.Tank].Name);
            _kWhPerDay[index] = tank.Keep("power", _kWhPerDay[index]);
            _kWhPerDay[index].Value *= rescale;
            _airflow[index] = tank.Keep("airflow", _airflow[index]);
        }
    }

    private double RecycleM3PerDay() =>
        line.Equations.Line.InternalRecycle is null
            ? 0
            : line.Filter.Inputs[line.Equations.Flows.InternalRecycle.Index];

    private double? Metered(int index, AirReading reading, double kWhPerDay)
    {
        if (reading.Air.Knowledge != AirKnowledge.Metered)
        {
            return null;
        }

        var airflow = reading.IsOn ? reading.Air.Airflow : 0;
        var isUsual = operation.IsOnItsOwn || _airflow[index].Weight < FewestDays;
        if (isUsual && !line.IsUpset)
        {
            _kWhPerDay[index].Add(kWhPerDay, line.Days, TankHistory.MemoryDays);
            _airflow[index].Add(airflow, line.Days, TankHistory.MemoryDays);
        }

        return _airflow[index].Value > 0 ? airflow * _kWhPerDay[index].Value / _airflow[index].Value : null;
    }
}
