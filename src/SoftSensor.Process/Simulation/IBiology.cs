using SoftSensor.Process.Kinetics;

namespace SoftSensor.Process.Simulation;

/// <summary>What lives and reacts in a simulated plant. Its components start with those of <see cref="Asm1Component"/>.</summary>
internal interface IBiology
{
    int ComponentCount { get; }

    /// <summary>The components that pass through the clarifier with the water.</summary>
    int[] Solubles { get; }

    double SolidsMgL(ReadOnlySpan<double> liquor);

    double ReadySubstrateMgL(ReadOnlySpan<double> liquor);

    /// <summary>What a gram of nitrifiers could nitrify with ample oxygen and ammonium, in g N/d.</summary>
    double NitrifiedPerNitrifierPerDay(PlantInputs inputs);

    /// <summary>Ammonium and all organic nitrogen, with that bound in biomass and inert solids.</summary>
    double InfluentKjeldahlMgL(PlantInputs inputs);

    /// <summary>Takes on the temperature and the inhibition, and writes the influent in its own components.</summary>
    void Prepare(PlantInputs inputs, Span<double> influentMgL);

    /// <summary>Adds each component's net conversion, in g/(m³·d), under the conditions last prepared.</summary>
    void AddConversion(ReadOnlySpan<double> liquor, Span<double> change);

    void AddDoses(PlantInputs inputs, int tank, double perM3, Span<double> change);

    /// <summary>Writes about the liquor that the inputs would grow.</summary>
    void Inoculate(Span<double> liquor, PlantInputs inputs, double volumeM3, double wasteThickening);
}
