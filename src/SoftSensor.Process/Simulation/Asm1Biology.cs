using System.Runtime.InteropServices;
using SoftSensor.Numerics.Scalars;
using SoftSensor.Process.Kinetics;
using static SoftSensor.Process.Kinetics.Asm1Component;
using static SoftSensor.Process.Kinetics.Asm1Parameter;

namespace SoftSensor.Process.Simulation;

internal sealed class Asm1Biology : IBiology
{
    private readonly Func<Asm1Parameter, double> _valueAt15Celsius;
    private readonly KineticsTable<Asm1<Real>> _table;
    private Asm1<Real> _kinetics;

    public Asm1Biology(Func<Asm1Parameter, double> valueAt15Celsius)
    {
        _valueAt15Celsius = valueAt15Celsius;
        _table = new(Build);
        _kinetics = _table.At(Asm1Parameters.ReferenceCelsius, 1);
    }

    public int ComponentCount => Count;

    public int[] Solubles { get; } =
    [SolubleInert, ReadySubstrate, Oxygen, Nitrate, Ammonium, SolubleOrganicNitrogen, Alkalinity];

    public double SolidsMgL(ReadOnlySpan<double> liquor) =>
        Asm1.SuspendedSolidsMgL(MemoryMarshal.Cast<double, Real>(liquor)).Value;

    public double ReadySubstrateMgL(ReadOnlySpan<double> liquor) => liquor[ReadySubstrate];

    public double NitrifiedPerNitrifierPerDay(PlantInputs inputs)
    {
        var kinetics = Build(inputs.Celsius, inputs.NitrifierActivity);
        return kinetics[NitrifierGrowth].Value / kinetics[NitrifierYield].Value;
    }

    public double InfluentKjeldahlMgL(PlantInputs inputs)
    {
        var sewage = inputs.InfluentMgL;
        var inBiomassMgL = _valueAt15Celsius(BiomassNitrogen) * (sewage[Heterotrophs] + sewage[Nitrifiers]);
        var inInertsMgL = _valueAt15Celsius(DecayProductNitrogen) * (sewage[ParticulateInert] + sewage[DecayProducts]);
        return sewage[Ammonium]
            + sewage[SolubleOrganicNitrogen]
            + sewage[ParticulateOrganicNitrogen]
            + inBiomassMgL
            + inInertsMgL;
    }

    public void Prepare(PlantInputs inputs, Span<double> influentMgL)
    {
        _kinetics = _table.At(inputs.Celsius, inputs.NitrifierActivity);
        inputs.InfluentMgL.CopyTo(influentMgL);
    }

    public void AddConversion(ReadOnlySpan<double> liquor, Span<double> change) =>
        _kinetics.AddConversion(MemoryMarshal.Cast<double, Real>(liquor), MemoryMarshal.Cast<double, Real>(change));

    public void AddDoses(PlantInputs inputs, int tank, double perM3, Span<double> change) =>
        change[ReadySubstrate] += 1000 * inputs.CarbonKgPerDay[tank] * perM3;

    public void Inoculate(Span<double> liquor, PlantInputs inputs, double volumeM3, double wasteThickening) =>
        Inoculum.Fill(liquor, inputs, volumeM3, wasteThickening, _table.At(inputs.Celsius, 1));

    private Asm1<Real> Build(double celsius, double nitrifierActivity) =>
        new(
            parameter => _valueAt15Celsius(parameter) * (parameter == NitrifierGrowth ? nitrifierActivity : 1),
            celsius
        );
}
