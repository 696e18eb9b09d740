using SoftSensor.LineModels.Parts;
using SoftSensor.Monitoring.Tracking;

namespace SoftSensor.Monitoring.Tests.Tracking;

public sealed class DryWeatherFlowTests
{
    private readonly DryWeatherFlow _flow = new();
    private DateTime _nowUtc = new(2025, 5, 5, 0, 0, 0, DateTimeKind.Utc);

    [Fact]
    public void Inlet_pumps_that_start_and_stop_are_no_rain()
    {
        static double Pumped(int minute) => minute % 13 < 3 ? 24_000 : 12_000;
        Run(hours: 72, Pumped);

        var wetness = Run(hours: 24, Pumped).Max(rain => rain.Wetness);

        Assert.Equal(0, wetness, 0.01);
    }

    [Fact]
    public void Rain_can_add_load_when_it_begins_and_when_it_ends_but_not_while_it_is_steady()
    {
        Run(hours: 72, _ => 10_000);

        var wet = Run(hours: 12, _ => 25_000);
        var after = Run(hours: 2, _ => 10_000);

        Assert.InRange(wet[0].Wetness * wet[0].FlushShare, 0.5, 1);
        Assert.InRange(wet[^1].FlushShare, 0, 0.2);
        Assert.InRange(after[^1].Wetness * after[^1].FlushShare, 0.3, 1);
    }

    [Theory]
    [InlineData(25_000, false)]
    [InlineData(40_000, true)]
    public void Steady_rain_can_take_load_away_only_at_the_plants_highest_flow(double m3PerDay, bool maySpill)
    {
        Run(hours: 72, _ => 10_000);
        Run(hours: 3, _ => 40_000);
        Run(hours: 48, _ => 10_000);

        var rain = Run(hours: 12, _ => m3PerDay)[^1];

        Assert.Equal(maySpill, rain.SpillShare > 0.5);
    }

    private List<Rain> Run(int hours, Func<int, double> m3PerDay)
    {
        List<Rain> rains = [];
        for (var minute = 0; minute < 60 * hours; minute++)
        {
            _nowUtc = _nowUtc.AddMinutes(1);
            _flow.Add(_nowUtc, m3PerDay(minute), 1.0 / TimeSpan.MinutesPerDay);
            rains.Add(_flow.Rain);
        }

        return rains;
    }
}
