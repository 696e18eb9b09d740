using System.Runtime.InteropServices;
using SoftSensor.Numerics.Scalars;
using SoftSensor.Process.Kinetics;
using static SoftSensor.Process.Kinetics.Asm1Component;
using static SoftSensor.Process.Kinetics.Asm2dComponent;
using static SoftSensor.Process.Kinetics.Asm2dParameter;

namespace SoftSensor.Process.Simulation;

/// <summary>ASM2d with iron, on sewage that is given in ASM1's components.</summary>
internal sealed class Asm2dBiology : IBiology
{
    private const double AcetateShareOfReadyCod = 0.5;

    private static readonly int[] Organic = [ReadySubstrate, SlowSubstrate, ParticulateInert, Heterotrophs, Nitrifiers];

    private readonly Func<Asm2dParameter, double> _valueAt20Celsius;
    private readonly KineticsTable<Asm2d<Real>> _table;
    private Asm2d<Real> _kinetics;

    public Asm2dBiology(Func<Asm2dParameter, double> valueAt20Celsius)
    {
        _valueAt20Celsius = valueAt20Celsius;
        _table = new(Build);
        _kinetics = _table.At(Asm1Parameters.ReferenceCelsius, 1);
    }

    public int ComponentCount => Asm2dComponent.Count;

    public int[] Solubles { get; } =
    [SolubleInert, ReadySubstrate, Oxygen, Nitrate, Ammonium, Alkalinity, Acetate, Phosphate, Dinitrogen];

    public double SolidsMgL(ReadOnlySpan<double> liquor) =>
        Asm2d.SuspendedSolidsMgL(MemoryMarshal.Cast<double, Real>(liquor)).Value;

    public double ReadySubstrateMgL(ReadOnlySpan<double> liquor) => liquor[ReadySubstrate] + liquor[Acetate];

    public double NitrifiedPerNitrifierPerDay(PlantInputs inputs)
    {
        var warmth = Asm2dParameters.TemperatureFactor<Real>(NitrifierGrowth, inputs.Celsius).Value;
        var growthPerDay = _valueAt20Celsius(NitrifierGrowth) * warmth * inputs.NitrifierActivity;
        return growthPerDay / _valueAt20Celsius(NitrifierYield);
    }

    public double InfluentKjeldahlMgL(PlantInputs inputs)
    {
        Span<double> sewage = stackalloc double[ComponentCount];
        Translate(inputs, sewage);
        var nitrogenMgL = sewage[Ammonium];
        foreach (var component in Organic)
        {
            nitrogenMgL += Asm2d<Real>.ContentOf(component).Nitrogen * sewage[component];
        }

        return nitrogenMgL;
    }

    public void Prepare(PlantInputs inputs, Span<double> influentMgL)
    {
        _kinetics = _table.At(inputs.Celsius, inputs.NitrifierActivity);
        Translate(inputs, influentMgL);
    }

    public void AddConversion(ReadOnlySpan<double> liquor, Span<double> change) =>
        _kinetics.AddConversion(MemoryMarshal.Cast<double, Real>(liquor), MemoryMarshal.Cast<double, Real>(change));

    public void AddDoses(PlantInputs inputs, int tank, double perM3, Span<double> change)
    {
        change[Acetate] += 1000 * inputs.CarbonKgPerDay[tank] * perM3;
        change[MetalHydroxide] += 1000 * Asm2d.HydroxidePerIron * inputs.IronKgPerDay[tank] * perM3;
    }

    public void Inoculate(Span<double> liquor, PlantInputs inputs, double volumeM3, double wasteThickening)
    {
        // ASM1's textbook sludge is near enough for a first guess.
        liquor.Clear();
        var textbook = new Asm1<Real>(parameter => Asm1Parameters.Default(parameter), inputs.Celsius);
        Inoculum.Fill(liquor, inputs, volumeM3, wasteThickening, textbook);
        DropUnused(liquor);

        var ageDays = Inoculum.SludgeAgeDays(inputs, volumeM3, wasteThickening);
        var heldIronMgL = 1000 * inputs.IronKgPerDay.Sum() * ageDays / volumeM3;
        liquor[MetalHydroxide] = Asm2d.HydroxidePerIron * heldIronMgL;
        liquor[Phosphate] = 1;
    }

    private static void Translate(PlantInputs inputs, Span<double> sewage)
    {
        sewage.Clear();
        inputs.InfluentMgL.CopyTo(sewage);
        DropUnused(sewage);
        sewage[Acetate] = AcetateShareOfReadyCod * sewage[ReadySubstrate];
        sewage[ReadySubstrate] -= sewage[Acetate];
        sewage[Phosphate] = inputs.PhosphatePerAmmonium * sewage[Ammonium];
    }

    /// <summary>ASM2d has one kind of inert solids, and each part of its COD carries a fixed share of nitrogen.</summary>
    private static void DropUnused(Span<double> liquor)
    {
        liquor[ParticulateInert] += liquor[DecayProducts];
        liquor[DecayProducts] = liquor[SolubleOrganicNitrogen] = liquor[ParticulateOrganicNitrogen] = 0;
    }

    private Asm2d<Real> Build(double celsius, double nitrifierActivity) =>
        new(
            parameter => _valueAt20Celsius(parameter) * (parameter == NitrifierGrowth ? nitrifierActivity : 1),
            celsius
        );
}
