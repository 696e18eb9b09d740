using System.Numerics;
using SoftSensor.Estimation.Models;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Numerics.Differentiation;
using SoftSensor.Plant.Parameters;

namespace SoftSensor.LineModels.Parts;

/// <summary>
/// The strength of the sewage relative to its laboratory means. In logarithms it is a sum of a mean, daily and weekly
/// harmonics (the spectral disturbance model of Benazzi's thesis, with amplitudes as states), two random parts and rain.
/// </summary>
internal sealed class InfluentEquations
{
    public const int DailyHarmonics = 5;
    private const int OrganicDailyHarmonics = 4;
    private const int WeeklyHarmonics = 2;

    /// <summary>The share of ammonium's daily swing that COD is expected to follow.</summary>
    public const double OrganicLikeNitrogen = 0.7;

    // How far a laboratory's long-run mean is from this month's, and how far a plant is from the default mean.
    private const double GivenMeanSpread = 0.1;
    private const double DefaultMeanSpread = 0.3;

    private readonly LineBuilder _builder;
    private readonly (InputVariable Cosine, InputVariable Sine, double CyclesPerDay)[] _harmonics;
    private readonly InputVariable _logDilution;
    private readonly InputVariable _spill;
    private readonly InputVariable _flush;
    private readonly InputVariable _startingUp;

    public InfluentEquations(LineBuilder builder)
    {
        _builder = builder;
        var cycles = Enumerable
            .Range(1, DailyHarmonics)
            .Select(n => (double)n)
            .Concat(Enumerable.Range(1, WeeklyHarmonics).Select(n => n / 7.0));
        _harmonics = [.. cycles.Select(perDay => (builder.Model.AddInput(), builder.Model.AddInput(), perDay))];
        _logDilution = builder.Model.AddInput();
        _spill = builder.Model.AddInput();
        _flush = builder.Model.AddInput();
        _startingUp = builder.Model.AddInput();

        // Without a flow meter, the strength has to carry the swings of the flow as well.
        var metered = builder.Line.Signals.Any(signal =>
            signal.Value is null && SignalTarget.Parse(signal.Measures, builder.Line)?.IsInfluentFlow == true
        );
        var swing = metered ? 1 : 2;
        UnmeteredFlowError = builder.Factor("Influent.FlowDoubt", metered ? 0 : 0.25, learning: 0);
        FlowGain = builder.Factor("Influent.FlowGain", metered ? 0.05 : 0.1, role: StateRole.Balance);

        // In rain a first flush adds to the load and an overflow takes from it. Without this, either looks like an upset.
        var storm = builder.Swing("Influent.Storm", stdDev: 0.8, timeConstantDays: 2.0 / 24, largest: 1.5);
        var stormLoad = (_spill.Value * Term.Min(storm.Value, 0)) + (_flush.Value * Term.Max(storm.Value, 0));
        var shared =
            (_logDilution.Value * builder.Factor("Influent.Dilution", 0.3, role: StateRole.Kinetics))
            + stormLoad
            + (
                _startingUp.Value
                * builder.Wandering("Influent.PastLoad", 0.12, LineBuilder.SeasonDays, role: StateRole.Sludge).Value
            );
        var nitrogenPattern = DailyPattern(
            "NH4",
            builder.Line.Influent.Nh4Swings is null ? DailyHarmonics : 0,
            swing * 0.25
        );
        var given = builder.Line.Influent;
        var defaults = new InfluentSettings();
        var meanSpread =
            (given.CodMgL, given.Nh4MgL) == (defaults.CodMgL, defaults.Nh4MgL) ? DefaultMeanSpread : GivenMeanSpread;
        Nitrogen = Stream("NH4", meanSpread, given.Nh4Swings, nitrogenPattern, shared, swing);

        // The same households send both, and the probes show nitrogen's pattern far more clearly.
        var organicPattern = builder.Line.Influent.CodSwings is null
            ? (OrganicLikeNitrogen * nitrogenPattern) + DailyPattern("COD", OrganicDailyHarmonics, swing * 0.15)
            : 0;
        Organic = Stream("COD", meanSpread, given.CodSwings, organicPattern, shared, swing);
    }

    /// <summary>1 while the weeks before the first reading are run through, and 0 after.</summary>
    public Term StartingUp => _startingUp.Value;

    /// <summary>The probes show a load. Where the flow is not metered, this widens the band of the concentration behind it.</summary>
    public Term UnmeteredFlowError { get; }

    /// <summary>The true flow over the given one. The tanks receive that much more of everything than the influent's strength says.</summary>
    public Term FlowGain { get; }

    public InfluentStream Organic { get; }

    public InfluentStream Nitrogen { get; }

    /// <summary>Whether a state's name is that of a daily or weekly harmonic.</summary>
    public static bool IsPattern(string state) => state.Split('.') is ["Influent", _, _, "Sine" or "Cosine"];

    /// <summary>What a stream's shock adds to its strength.</summary>
    public Term ShockStrength(InfluentStream stream)
    {
        // The least flow keeps it finite while the pumps stand still.
        var flows = _builder.Flows;
        return stream.Shock.Value
            * flows.UsualInfluent.Value
            / Term.Max(flows.Influent.Value, (0.1 * flows.UsualInfluent.Value) + 1);
    }

    /// <summary>Readily degraded COD, which is dissolved and so may keep time with ammonium rather than with the solids.</summary>
    public Term ReadyStrength()
    {
        var likeAmmonium =
            0.5
            + _builder.Wandering("Influent.ReadyPattern", 0.4, LineBuilder.SeasonDays, role: StateRole.Kinetics).Value;
        return Organic.Strength * Term.Exp(likeAmmonium * (Nitrogen.DailyPattern - Organic.DailyPattern));
    }

    /// <summary>Sets the calendar and the weather.</summary>
    public void SetInputs(Span<double> inputs, DateTime timeUtc, Rain rain, ReadOnlySpan<Complex> flowHarmonics)
    {
        var days = (timeUtc.Ticks % (7 * TimeSpan.TicksPerDay)) / (double)TimeSpan.TicksPerDay;
        foreach (var (cosine, sine, cyclesPerDay) in _harmonics)
        {
            (inputs[sine.Index], inputs[cosine.Index]) = double.SinCosPi(2 * cyclesPerDay * days);
        }

        // A laboratory's mean is weighted by the flow, so the pattern must add nothing to that mean.
        for (var index = 0; index < DailyHarmonics; index++)
        {
            inputs[_harmonics[index].Cosine.Index] -= flowHarmonics[index].Real;
            inputs[_harmonics[index].Sine.Index] -= flowHarmonics[index].Imaginary;
        }

        inputs[_logDilution.Index] = Math.Log(rain.SewageShare);
        var wetness = Math.Min(rain.Wetness, Rain.MostWetness);
        inputs[_spill.Index] = wetness * rain.SpillShare;
        inputs[_flush.Index] = wetness * rain.FlushShare;
        inputs[_startingUp.Index] = 0;
    }

    /// <summary>Sets a mean influent of uncertain size, which stands for the weeks before the first reading.</summary>
    public void SetPastInputs(Span<double> inputs)
    {
        foreach (var (cosine, sine, _) in _harmonics)
        {
            inputs[sine.Index] = inputs[cosine.Index] = 0;
        }

        inputs[_logDilution.Index] = 0;
        inputs[_spill.Index] = 0;
        inputs[_flush.Index] = 0;
        inputs[_startingUp.Index] = 1;
    }

    private InfluentStream Stream(
        string name,
        double meanSpread,
        DisturbanceSettings? fitted,
        Term daily,
        Term shared,
        double swing
    )
    {
        var mean = _builder.Wandering(
            $"Influent.{name}.Mean",
            meanSpread,
            timeConstantDays: 100,
            role: StateRole.Balance
        );
        var days = _builder.Wandering(
            $"Influent.{name}.Days",
            stdDev: 0.08,
            timeConstantDays: 2,
            role: StateRole.Kinetics
        );
        var hours = fitted?.ToModel().AddTo(_builder.Model, $"Influent.{name}.Swing")
            ?? _builder.Swing(
                $"Influent.{name}.Hours",
                stdDev: swing * 0.1,
                timeConstantDays: 3.0 / 24,
                largest: swing * 0.7
            );
        Term weekly = 0;
        for (var cycles = 1; cycles <= WeeklyHarmonics; cycles++)
        {
            weekly += Harmonic($"Influent.{name}.Weekly{cycles}", DailyHarmonics + cycles - 1, 0.04);
        }

        var logLevel = mean.Value + days.Value + weekly + shared;
        var shock = _builder.Upset($"Influent.{name}.Shock", -0.5, 20);
        return new InfluentStream(
            Term.Exp(logLevel),
            Term.Exp(logLevel + daily + hours.Value),
            daily,
            mean,
            days,
            hours,
            shock
        );
    }

    private Term DailyPattern(string name, int harmonics, double firstSpread)
    {
        Term pattern = 0;
        for (var cycles = 1; cycles <= harmonics; cycles++)
        {
            pattern += Harmonic($"Influent.{name}.Daily{cycles}", cycles - 1, firstSpread / cycles);
        }

        return pattern;
    }

    /// <summary>The last term takes off what a swing of the logarithm adds to the mean of the strength itself.</summary>
    private Term Harmonic(string name, int index, double spread)
    {
        var cosine = _builder
            .Wandering(name + ".Cosine", spread, LineBuilder.SeasonDays, role: StateRole.Pattern)
            .Value;
        var sine = _builder.Wandering(name + ".Sine", spread, LineBuilder.SeasonDays, role: StateRole.Pattern).Value;
        return (_harmonics[index].Cosine.Value * cosine)
            + (_harmonics[index].Sine.Value * sine)
            - (0.25 * ((cosine * cosine) + (sine * sine)));
    }
}

/// <summary>One of the influent's two streams.</summary>
/// <param name="Level">Today's strength without the swings within the day.</param>
/// <param name="Strength">The present strength, before any shock.</param>
/// <param name="DailyPattern">The logarithm of the learned daily swing.</param>
/// <param name="Mean">The logarithm of the long-run strength.</param>
/// <param name="Days">The random part that lasts for days.</param>
/// <param name="Hours">The random part that lasts for hours.</param>
/// <param name="Shock">The extra load as a multiple of the mean load, which a discharge brings whatever the hour.</param>
internal sealed record InfluentStream(
    Term Level,
    Term Strength,
    Term DailyPattern,
    StateVariable Mean,
    StateVariable Days,
    StateVariable Hours,
    StateVariable Shock
);
