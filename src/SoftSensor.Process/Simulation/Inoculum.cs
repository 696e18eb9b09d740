using SoftSensor.Numerics.Scalars;
using SoftSensor.Process.Kinetics;
using static SoftSensor.Process.Kinetics.Asm1Component;
using static SoftSensor.Process.Kinetics.Asm1Parameter;

namespace SoftSensor.Process.Simulation;

/// <summary>The steady sludge of one well-aerated tank that uses up its substrate: a first guess for any plant.</summary>
internal static class Inoculum
{
    private const double EscapingShareOfSolids = 0.004;
    private const double LongestSludgeAgeDays = 60;

    public static double SludgeAgeDays(PlantInputs inputs, double volumeM3, double thickening)
    {
        var lostM3PerDay =
            (inputs.WasteSludgeM3PerDay * thickening) + (inputs.EffluentM3PerDay * EscapingShareOfSolids);
        return Math.Min(volumeM3 / lostM3PerDay, LongestSludgeAgeDays);
    }

    public static void Fill(
        Span<double> liquor,
        PlantInputs inputs,
        double volumeM3,
        double thickening,
        Asm1<Real> kinetics
    )
    {
        var influent = inputs.InfluentMgL;
        var ageDays = SludgeAgeDays(inputs, volumeM3, thickening);
        var retained = ageDays * inputs.InfluentM3PerDay / volumeM3;
        var yield = kinetics[HeterotrophYield].Value;
        var decay = kinetics[HeterotrophDecay].Value;
        var inert = kinetics[InertDecayFraction].Value;
        var grown = (yield * (influent[ReadySubstrate] + influent[SlowSubstrate])) + influent[Heterotrophs];

        influent.CopyTo(liquor);
        liquor[ParticulateInert] *= retained;
        liquor[Heterotrophs] = retained * grown / (1 + (decay * (1 - (yield * (1 - inert))) * ageDays));
        liquor[Nitrifiers] =
            retained
            * kinetics[NitrifierYield].Value
            * influent[Ammonium]
            / (1 + (kinetics[NitrifierDecay].Value * ageDays));
        liquor[DecayProducts] = inert * decay * ageDays * liquor[Heterotrophs];
        liquor[SlowSubstrate] = 0.025 * liquor[Heterotrophs];
        liquor[ParticulateOrganicNitrogen] = 0.07 * liquor[SlowSubstrate];
        liquor[Nitrate] = 0.2 * influent[Ammonium];
        liquor[ReadySubstrate] = liquor[Ammonium] = liquor[SolubleOrganicNitrogen] = liquor[Oxygen] = 1;
    }
}
