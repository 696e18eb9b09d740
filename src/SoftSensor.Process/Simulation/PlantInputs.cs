using SoftSensor.Process.Influents;
using SoftSensor.Process.Kinetics;

namespace SoftSensor.Process.Simulation;

/// <summary>What the sewer and the controllers do to a plant. Each value holds until it is set again.</summary>
public sealed class PlantInputs(int tankCount)
{
    /// <summary>In the order of <see cref="Asm1Component"/>.</summary>
    public double[] InfluentMgL { get; } = new double[Asm1Component.Count];

    /// <summary>Each tank's KLa as it would be at 15 °C.</summary>
    public double[] OxygenTransferPerDay { get; } = new double[tankCount];

    public double InfluentM3PerDay { get; set; }

    public double ReturnSludgeM3PerDay { get; set; }

    /// <summary>What the pump is asked for; it cannot take more than flows in.</summary>
    public double WasteSludgeM3PerDay { get; set; }

    public double InternalRecycleM3PerDay
    {
        get => RecyclesM3PerDay[0];
        set => RecyclesM3PerDay[0] = value;
    }

    /// <summary>In the order of the pipework: the internal recycle, and then at most one more from each tank.</summary>
    internal double[] RecyclesM3PerDay { get; } = new double[1 + tankCount];

    /// <summary>Readily degradable COD dosed into each tank.</summary>
    internal double[] CarbonKgPerDay { get; } = new double[tankCount];

    /// <summary>Iron dosed into each tank of a plant that has phosphorus.</summary>
    internal double[] IronKgPerDay { get; } = new double[tankCount];

    /// <summary>Phosphate comes mostly with urine, and so keeps time with the influent's ammonium.</summary>
    internal double PhosphatePerAmmonium { get; set; }

    public double Celsius { get; set; } = Asm1Parameters.ReferenceCelsius;

    /// <summary>The share of their growth rate that the nitrifiers reach: under 1 when something inhibits them.</summary>
    public double NitrifierActivity { get; set; } = 1;

    public double EffluentM3PerDay => Math.Max(0, InfluentM3PerDay - WasteSludgeM3PerDay);

    public double UnderflowM3PerDay => ReturnSludgeM3PerDay + InfluentM3PerDay - EffluentM3PerDay;

    /// <summary>Takes the influent's flow, composition and temperature at one time.</summary>
    public void Feed(IInfluent influent, double day) => (InfluentM3PerDay, Celsius) = influent.Sample(day, InfluentMgL);
}
