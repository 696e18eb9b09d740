using SoftSensor.LineModels.Parts;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Numerics.Differentiation;
using SoftSensor.Plant.Parameters;
using SoftSensor.Process.Kinetics;
using static SoftSensor.LineModels.Parts.LineBuilder;
using static SoftSensor.Process.Kinetics.Asm1Component;
using static SoftSensor.Process.Kinetics.Asm2dComponent;
using static SoftSensor.Process.Kinetics.Asm2dParameter;

namespace SoftSensor.LineModels.Kinds;

/// <summary>ASM2d's kinetics, and a dose of iron.</summary>
internal sealed class Asm2dModel : ILineModel
{
    private const double AcetateShareOfReadyCod = 0.4;

    public ModelTraits Traits => new() { HasPhosphorus = true, DosedCarbon = Acetate };

    public Term SolidsMgL(Term[] liquor) => Asm2d.SuspendedSolidsMgL<Term>(liquor);

    public void AddComponents(LineBuilder builder, TankEquations tank)
    {
        tank.Add(SludgeComponents.Of(builder, tank));
        tank.Add([
            new(Acetate, "Acetate", Pool(0.5, 0.02)),
            new(Phosphate, "PO4", Solute(2, 0.005) with { NoisePerDay = 0.02 }),
        ]);
        if (builder.MetalDose is not null)
        {
            tank.Add([
                new(MetalHydroxide, "MetalHydroxide", Pool(100, 0.1) with { NoisePerDay = 25 }),
                new(MetalPhosphate, "MetalPhosphate", Pool(300, 0.2) with { NoisePerDay = 25 }),
            ]);
        }

        // No probe shows alkalinity, so it is taken to be ample.
        tank.Liquor[Alkalinity] = 5;
    }

    public LineKinetics AddKinetics(
        LineBuilder builder,
        InfluentEquations influent,
        SewageEquations sewage,
        Term uninhibited
    )
    {
        var line = builder.Line;
        var growth = LineParameters.Of(NitrifierGrowth);
        var logGrowth = builder.Wandering(growth.Name, growth.Spread, timeConstantDays: 100, role: growth.Role);
        var rates = builder.Rates;
        var growthPerDay = (growth.GivenIn(line) ?? growth.Default) * Term.Exp(logGrowth.Value) * uninhibited;
        var yield = builder.Parameter(LineParameters.Of(NitrifierYield));
        var kinetics = new Asm2d<Term>(
            parameter =>
                parameter switch
                {
                    NitrifierGrowth => growthPerDay * rates.NitrificationFactor,
                    NitrifierYield => yield,
                    Hydrolysis => builder.Parameter(LineParameters.Of(parameter)) * rates.HydrolysisFactor,
                    AnoxicGrowthFactor or AnoxicHydrolysisFactor => builder.Parameter(LineParameters.Of(parameter))
                        * rates.DenitrificationFactor,
                    HeterotrophGrowth when !builder.ShowsHeterotrophGrowth => builder.Parameter(
                        LineParameters.Of(parameter) with
                        {
                            Spread = 0,
                        }
                    ),
                    _ => builder.Parameter(LineParameters.Of(parameter)),
                },
            builder.Celsius.Value
        );
        var influentMgL = Sewage(builder, influent, sewage);

        // Iron that binds other matter, or a product weaker than its label, is lost to phosphate.
        var hydroxideGramsPerDay = builder.MetalDose is { } dose
            ? 1000 * Asm2d.HydroxidePerIron * dose.Value * builder.Factor("MetalDose.Factor", 0.2, timeConstantDays: 60)
            : 0;
        var nitrifiedPerNitrifier =
            growthPerDay * Asm2dParameters.TemperatureFactor(NitrifierGrowth, builder.Celsius.Value) / yield;
        Term[] Convert(int tank, Term[] liquor)
        {
            var conversion = new Term[Asm2dComponent.Count];
            kinetics.AddConversion(liquor, conversion);
            if (tank == SignalTarget.DosedTank(line))
            {
                conversion[MetalHydroxide] += hydroxideGramsPerDay / line.Tanks[tank].VolumeM3;
            }

            return conversion;
        }

        return new LineKinetics(logGrowth, influentMgL, Convert, liquor => nitrifiedPerNitrifier * liquor[Nitrifiers]);
    }

    private static Term[] Sewage(LineBuilder builder, InfluentEquations influent, SewageEquations mgL)
    {
        var nitrogen = influent.Nitrogen;
        var sewage = new Term[Asm2dComponent.Count];
        sewage[ReadySubstrate] = (1 - AcetateShareOfReadyCod) * mgL.ReadyCodMgL;
        sewage[Acetate] = AcetateShareOfReadyCod * mgL.ReadyCodMgL;
        sewage[SlowSubstrate] = mgL.SlowCodMgL;
        sewage[ParticulateInert] = mgL.InertCodMgL;
        sewage[Heterotrophs] = mgL.BiomassCodMgL;
        sewage[Ammonium] = mgL.AmmoniumMgL;
        sewage[Nitrifiers] = 0.005;

        // Phosphate comes mostly with urine, and so keeps time with ammonium.
        sewage[Phosphate] =
            builder.Line.Influent.ExpectedPo4MgL
            * nitrogen.Strength
            * builder.Factor("Influent.PO4.Mean", 0.25, timeConstantDays: 60)
            * builder.Factor("Influent.PO4.Hours", 0.15, timeConstantDays: 0.25);

        // ASM2d has no organic nitrogen of its own: each part of the COD carries a fixed share.
        int[] organic = [ReadySubstrate, SlowSubstrate, ParticulateInert, Heterotrophs];
        mgL.Publish(
            organic
                .Select(component => Asm2d<Term>.ContentOf(component).Nitrogen * sewage[component])
                .Aggregate((sum, next) => sum + next)
        );
        return sewage;
    }
}
