using SoftSensor.Monitoring.Checkpoints;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Plant.Quantities;
using static SoftSensor.Monitoring.Thresholds.SilenceThresholds;

namespace SoftSensor.Monitoring.Signals;

/// <summary>One signal's readings in model units, gathered tick by tick.</summary>
internal sealed class SignalChannel
{
    private readonly UnitConversion _unit;
    private readonly (double Lowest, double Highest) _possible;
    private readonly LoggingPace _pace = new();
    private DateTime _tickStartUtc;
    private DateTime _heldUntilUtc;
    private double _heldIntegral;
    private double _freshSum;
    private int _freshCount;

    public SignalChannel(LineSettings line, int signal)
    {
        var settings = line.Signals[signal];
        Settings = settings;
        Name = SignalNames.Of(line, signal);
        Target = SignalTarget.Parse(settings.Measures, line)
            ?? throw new ArgumentException($"{line.Name} has no {settings.Measures}.", nameof(line));
        _unit = UnitConversion.Find(Target.Quantity, settings.Unit)
            ?? throw new ArgumentException($"{settings.Unit} is no unit of {Target.Quantity}.", nameof(line));
        _possible = Target.Quantity.Kind().PossibleRange(Target.Place, line.Tanks.Sum(tank => tank.VolumeM3));
        Last = Mean = settings.Value is { } constant
            ? _unit.ToModel((constant * settings.Scale) + settings.Offset)
            : double.NaN;
    }

    /// <summary>Within its line, such as Tank1.NH4.Probe2.</summary>
    public string Name { get; }

    public SignalSettings Settings { get; }

    public SignalTarget Target { get; }

    /// <summary>The newest valid value, or NaN before the first.</summary>
    public double Last { get; private set; }

    public DateTime LastUtc { get; private set; }

    /// <summary>The held value averaged over the last tick. A reading stamped at the tick's end counts for the next.</summary>
    public double Mean { get; private set; }

    /// <summary>The mean of the valid readings in the last tick, or NaN if there were none.</summary>
    public double Fresh { get; private set; } = double.NaN;

    /// <summary>The time within which a change of the value shows; zero until there have been two readings.</summary>
    public TimeSpan Interval => _pace.IsOnChange ? _pace.Short : _pace.Usual;

    /// <summary>The longest that a working source leaves the signal without a reading; zero until there have been two.</summary>
    public TimeSpan LongestQuiet => _pace.IsOnChange ? LongGapMargin * _pace.Long : MissedReadings * _pace.Usual;

    /// <summary>A laboratory series' valid results in the last tick, in the model's unit and with their own stamps. </summary>
    public List<(DateTime TimeUtc, double Value)> Results { get; } = [];

    /// <summary>The stamps of a laboratory series' bad readings in the last tick. Each withdraws the result of that stamp.</summary>
    public List<DateTime> Withdrawals { get; } = [];

    /// <summary>When the present run of bad or impossible readings began, if the newest reading was one.</summary>
    public DateTime? InvalidSinceUtc { get; private set; }

    public DateTime InvalidUtc { get; private set; }

    /// <summary>The newest invalid reading in the signal's own unit; NaN when the source called it bad.</summary>
    public double InvalidValue { get; private set; }

    public bool IsLoggedOnChange => _pace.IsOnChange;

    public bool IsConstant => Settings.Value is not null;

    /// <summary>Whether the last value is still in force.</summary>
    public bool IsCurrent(DateTime nowUtc) => IsConstant || (!double.IsNaN(Last) && nowUtc - LastUtc <= MaxAge);

    private TimeSpan MaxAge =>
        Settings.MaxAge ?? TimeSpan.FromMinutes(Math.Max(LongestQuiet.TotalMinutes, UsualMaxAgeMinutes));

    private double UsualMaxAgeMinutes =>
        (Settings.Lab, Target.IsProbe) switch
        {
            (true, _) => LabMaxAgeMinutes,
            (false, true) => ProbeMaxAgeMinutes,
            _ => DriverMaxAgeMinutes,
        };

    public void Add(Reading reading)
    {
        if (Settings.Lab && double.IsNaN(reading.Value))
        {
            Withdrawals.Add(reading.TimeUtc);
            if (reading.TimeUtc < LastUtc)
            {
                return;
            }
        }

        var scaled = (reading.Value * Settings.Scale) + Settings.Offset;
        var value = _unit.ToModel(scaled);
        if (
            scaled < Settings.Minimum
            || scaled > Settings.Maximum
            || !(value >= _possible.Lowest && value <= _possible.Highest)
        )
        {
            InvalidSinceUtc ??= reading.TimeUtc;
            InvalidValue = scaled;
            InvalidUtc = reading.TimeUtc;
            return;
        }

        if (!double.IsNaN(Last) && reading.TimeUtc > LastUtc)
        {
            _pace.Add(reading.TimeUtc - LastUtc);
        }

        value = Cleaned(value);
        if (double.IsNaN(Last))
        {
            Last = value;
        }

        HoldUntil(reading.TimeUtc);
        Last = value;
        LastUtc = reading.TimeUtc;
        InvalidSinceUtc = null;
        _freshSum += value;
        _freshCount++;
        if (Settings.Lab)
        {
            Results.Add((reading.TimeUtc, value));
        }
    }

    /// <summary>This tick's reading: a fresh one, or the last one where the log would have shown a change.</summary>
    public double Standing(DateTime nowUtc) =>
        double.IsNaN(Fresh)
        && _pace.IsOnChange
        && !Settings.Lab
        && InvalidSinceUtc is null
        && nowUtc - LastUtc >= Interval
        && IsCurrent(nowUtc)
            ? Last
            : Fresh;

    public void BeginTick(DateTime startUtc)
    {
        _tickStartUtc = _heldUntilUtc = startUtc;
        _heldIntegral = _freshSum = _freshCount = 0;
        Results.Clear();
        Withdrawals.Clear();
    }

    public void EndTick(DateTime endUtc)
    {
        HoldUntil(endUtc);
        Mean = endUtc > _tickStartUtc ? _heldIntegral / (endUtc - _tickStartUtc).Ticks : Last;
        Fresh = _freshCount > 0 ? _freshSum / _freshCount : double.NaN;
    }

    public void Persist(StateArchive archive)
    {
        if (!IsConstant)
        {
            Last = archive.Keep("last", Last);
            LastUtc = archive.Keep("lastTime", LastUtc);
            _pace.Persist(archive);
            var sinceUtc = archive.Keep("invalidSince", InvalidSinceUtc ?? default);
            InvalidSinceUtc = sinceUtc == default ? null : sinceUtc;
            InvalidValue = archive.Keep("invalid", InvalidValue);
            InvalidUtc = archive.Keep("invalidTime", InvalidUtc);
        }
    }

    /// <summary>A switch is on or off, and nothing flows backwards. A probe's noise about zero is information, and stays.</summary>
    private double Cleaned(double value) =>
        Target switch
        {
            { Quantity: Quantity.Aerating } => value > 0.5 ? 1 : 0,
            { IsProbe: true } or { Quantity: Quantity.Temperature } => value,
            _ => Math.Max(0, value),
        };

    private void HoldUntil(DateTime timeUtc)
    {
        if (timeUtc > _heldUntilUtc)
        {
            _heldIntegral += Last * (timeUtc - _heldUntilUtc).Ticks;
            _heldUntilUtc = timeUtc;
        }
    }
}
