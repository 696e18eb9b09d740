using SoftSensor.Experiments.Estimation;
using SoftSensor.Experiments.Sites;
using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Process.Randomness;
using SoftSensor.Service.Demo;
using Trial = SoftSensor.Experiments.Estimation.Trial;

namespace SoftSensor.Service.Tests.Demo;

public sealed class DemoButtonTests
{
    private static readonly LineSettings Line = DemoPlant.FullLine with { Setpoints = null };

    public static TheoryData<string> Buttons => [.. DemoControls.All.Select(upset => upset.Id)];

    [Theory]
    [MemberData(nameof(Buttons))]
    public void A_button_gives_its_own_alarm_and_no_other_whenever_in_the_day_it_is_pressed(string id)
    {
        const int Presses = 12;
        var kind = DemoControls.All.Single(upset => upset.Id == id).Kind;
        var random = new SeededRandom(7);

        // Two days and two hours apart, which goes once round the clock, and at any point of the aeration cycle.
        var firstUtc = DemoPlant.FullSite.StartUtc + DemoPast.Length;
        SiteEvent[] presses =
        [
            .. Enumerable
                .Range(0, Presses)
                .Select(press => new SiteEvent(kind, firstUtc.AddHours(50 * press).AddMinutes(random.Whole(0, 119)))),
        ];
        var scenario = new Scenario(Line, DemoPlant.FullSite with { Events = presses });

        var alarms = Trial.Run(scenario, DemoPast.Length + TimeSpan.FromHours(50 * Presses), [], [], _ => { }).Alarms;

        Assert.Equal(Presses, alarms.Delays.Count(cause => cause.Delay is not null));
        Assert.Equal(0, alarms.FalseAlarms);
    }

    [Theory]
    [InlineData(60)]
    [InlineData(150)]
    [InlineData(240)]
    public void Air_that_is_lost_during_a_shock_load_gets_its_own_alarm(int minutesAfterShock)
    {
        var shockUtc = DemoPlant.FullSite.StartUtc + DemoPast.Length + TimeSpan.FromHours(1);
        SiteEvent[] presses =
        [
            new(SiteEventKind.Organic, shockUtc),
            new(SiteEventKind.Air, shockUtc.AddMinutes(minutesAfterShock)),
        ];
        var scenario = new Scenario(Line, DemoPlant.FullSite with { Events = presses });

        var alarms = Trial.Run(scenario, DemoPast.Length + TimeSpan.FromHours(30), [], [], _ => { }).Alarms;

        Assert.Equal(presses.Length, alarms.Delays.Count(cause => cause.Delay is not null));
        Assert.Equal(0, alarms.FalseAlarms);
    }
}
