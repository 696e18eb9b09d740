using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using SoftSensor.Monitoring.Lines;
using SoftSensor.Monitoring.Signals;
using SoftSensor.Server.Access;
using SoftSensor.Server.Alarms;
using SoftSensor.Server.Live;
using SoftSensor.Server.Stepping;
using SoftSensor.Service.Tests.Storage;

namespace SoftSensor.Service.Tests.Web;

public class OperatorPageTests(Browser browser) : IClassFixture<Browser>
{
    private const string Oxygen = "#plant [data-name='Line1.Tank1.DO']";
    private const string ShockLoad = "#standing [data-name='Line1.ShockLoad']";

    [BrowserFact]
    public async Task The_page_follows_the_plant_and_an_operator_acknowledges_and_shelves()
    {
        const string Comment = "<img src=x onerror=alert(1)> & \"tanker\"";
        await using var service = await EchoPlant.StartAsync();
        var sink = await service.ConnectAsync();
        await browser.OpenAsync(service.Endpoints.Web!);
        await browser.SeeAsync("#state", "waiting for its first readings");

        sink.Send(0, 2.5, line2: 7);
        await browser.SeeAsync(Oxygen, "^Oxygen2.50± 0.98mg/L$");
        await browser.SeeAsync($"{Oxygen} .spread:visible + .unit:visible");
        await browser.SeeAsync("#clock", "1 Mar, 01:00:00 CET");
        sink.Send(1, 20, line2: 7);
        await browser.SeeAsync(Oxygen, "20.00");
        await browser.SeeAsync(ShockLoad, "Shock load.*DO is 20.*not acknowledged");
        Assert.Equal("(1) SoftSensor", await browser.EvaluateAsync("document.title"));

        await browser.ClickAsync($"{ShockLoad} >> text='Acknowledge'");
        await browser.FillAsync("#comment", Comment);
        await browser.ClickAsync("#confirm");
        Assert.Equal(Comment, await browser.SeeAsync($"{ShockLoad} q"));
        Assert.Equal((true, Comment), (service.Alarm().Acked, service.Alarm().Comment?.Text));

        await browser.ClickAsync($"{ShockLoad} >> text='Shelve'");
        await browser.SelectAsync("#duration", "for 8 hours");
        await browser.ClickAsync("#confirm");
        await browser.SeeNoAsync(ShockLoad);
        Assert.Equal(8, (service.Alarm().ShelvedUntilUtc - service.Alarm().TimeUtc)!.Value.TotalHours, precision: 1);
        await browser.ClickAsync("#shelf summary");
        await browser.ClickAsync("#shelf >> text='Unshelve'");
        await browser.ClickAsync("#confirm");
        await browser.SeeAsync(ShockLoad);

        await browser.SelectAsync("#line", "Line2");
        await browser.SeeAsync("#plant [data-name='Line2.Tank1.DO']", "7.00");
        await browser.SeeAsync(ShockLoad);
        Assert.Equal("", await browser.ProblemsAsync());
    }

    [BrowserFact]
    public async Task The_verdict_and_its_findings_are_shown_as_text()
    {
        const string Finding = "The unit of <b>Flow</b> is probably m3/d.";
        var verdict = new Verdict(Standing.Unsound, "Do not use the estimates yet.", [new("Flow", Finding)], []);
        await using var service = await EchoPlant.StartAsync();
        await browser.OpenAsync(service.Endpoints.Web!);

        service.Get<SnapshotHub>().Publish(0, EchoPlant.Step(EchoPlant.Start, []) with { Verdict = verdict });

        await browser.SeeAsync("#verdict .problem", "Do not use the estimates yet");
        Assert.Equal(Finding, await browser.SeeAsync("#verdict li"));
        Assert.Equal(Finding, await browser.SeeAsync("#state.abnormal #reason"));
    }

    [BrowserFact]
    public async Task An_alarm_raised_anew_while_the_dialog_was_open_is_not_acknowledged_unseen()
    {
        await using var service = await EchoPlant.StartAsync();
        var sink = await service.ConnectAsync();
        sink.Send(0, 20);
        await browser.OpenAsync(service.Endpoints.Web!);
        await browser.ClickAsync($"{ShockLoad} >> text='Acknowledge'");

        sink.Send(1, 2);
        sink.Send(2, 30);
        await Eventually.True(() => service.Alarm().Occurrence == 2);
        await browser.ClickAsync("#confirm");

        await browser.SeeAsync("#action .problem", ".");
        Assert.False(service.Alarm().Acked);
    }

    [BrowserFact]
    public async Task The_page_says_when_the_PLC_is_lost_the_steps_are_late_or_the_service_is_gone()
    {
        var time = new FakeTimeProvider(EchoPlant.Start.AddSeconds(50));
        await using var service = await EchoPlant.StartAsync(EchoPlant.Plant with { Source = new() }, time);
        var sink = await service.ConnectAsync();
        sink.Send(0, 2);
        time.Advance(TimeSpan.FromSeconds(15));
        await browser.OpenAsync(service.Endpoints.Web!);
        await browser.SeeAsync($"body:not(.stale) {Oxygen}:not(.doubtful)", "2.00");

        sink.LinkDown();
        await browser.SeeAsync("#state.abnormal", "No readings are arriving");
        await browser.SeeAsync($"{Oxygen}.doubtful");

        // The clock moves without firing a timer, as when the steps hang.
        time.AdjustTime(time.GetUtcNow().AddMinutes(10));
        await browser.SeeAsync(".stale #notice", "Line1 has made no new estimate for 10 min");

        await service.StopAsync();
        await browser.SeeAsync(".stale #notice", "no contact with SoftSensor");
    }

    [BrowserFact]
    public async Task With_users_the_page_asks_for_a_password_and_only_operators_get_buttons()
    {
        await using var service = await EchoPlant.StartAsync();
        var users = new UserEditor(service.Get<UserFile>());
        users.Add(new User("Åsa", Role.Viewer, PasswordHash.Of("pâté: en croûte", iterations: 1000)));
        (await service.ConnectAsync()).Send(0, 20);
        await browser.OpenAsync(service.Endpoints.Web!);

        await browser.FillAsync("#name", "Åsa");
        await browser.FillAsync("#password", "wrong");
        await browser.ClickAsync("#session [type=submit]");
        await browser.SeeAsync("#session .problem", "name or password is wrong");
        await browser.FillAsync("#password", "pâté: en croûte");
        await browser.ClickAsync("#session [type=submit]");
        await browser.SeeAsync("#user", "Åsa, viewer");
        Assert.DoesNotContain("Shelve", await browser.SeeAsync(ShockLoad));

        users.Change("Åsa", user => user with { Role = Role.Operator });
        await browser.ClickAsync($"{ShockLoad} >> text='Acknowledge'");
        await browser.ClickAsync("#confirm");
        await browser.SeeAsync(ShockLoad, "acknowledged by Åsa");

        await browser.ClickAsync("#sign-out");
        await browser.SeeAsync("#notice", "Sign in to see the plant");
        Assert.Equal(
            "401",
            await browser.EvaluateAsync(
                "fetch('v1/alarms', { headers: { 'X-Requested-With': 'test' } }).then(response => response.status)"
            )
        );
    }

    [BrowserFact]
    public async Task Another_site_in_the_same_browser_cannot_acknowledge()
    {
        await using var service = await EchoPlant.StartAsync();
        (await service.ConnectAsync()).Send(0, 20);
        await Eventually.True(() => service.Alarm().Active);
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        await using var other = builder.Build();
        other.Run(context => context.Response.WriteAsync("Another site"));
        await other.StartAsync();
        var attempt = $$"""
            fetch('{{service.Endpoints.Web}}v1/alarms/acknowledge', {
              method: 'POST', mode: 'no-cors', headers: { 'Content-Type': 'application/json' }, body: '{"name": "Line1.ShockLoad"}' }).then(response => response.type)
            """;

        await browser.OpenAsync(new Uri(other.Urls.Single()));
        Assert.Equal("opaque", await browser.EvaluateAsync(attempt));
        Assert.False(service.Alarm().Acked);

        await browser.OpenAsync(service.Endpoints.Web!);
        await browser.EvaluateAsync(attempt.Replace("mode: 'no-cors',", "", StringComparison.Ordinal));
        Assert.Equal(AlarmChange.Acknowledged, service.Alarm().Change);
    }

    [BrowserFact]
    public async Task Tanks_in_series_and_their_river_show_their_main_values_a_faulty_probe_and_the_offered_setpoints()
    {
        static VariableInfo Info(string name, VariableRole role, string unit = "mg/L") =>
            new($"Line1.{name}", role, unit, name, unit is "" ? 1 : 10);
        VariableInfo[] variables =
        [
            Info("Tank1.DO", VariableRole.Estimate),
            Info("Tank2.DO", VariableRole.Estimate),
            Info("Tank2.Ss", VariableRole.Estimate),
            Info("Tank2.DO.Measured", VariableRole.Measured),
            Info("Tank2.DO.Setpoint", VariableRole.Setpoint),
            Info("Setpoints.Valid", VariableRole.Setpoint, ""),
            Info("Bridge.DO", VariableRole.Estimate),
            Info("Bridge.FastBOD", VariableRole.Estimate),
        ];
        static LineSnapshot Step(DateTime timeUtc, ReadOnlySpan<Reading> readings) =>
            new(
                timeUtc,
                [
                    Good(1),
                    Good(2),
                    Good(3),
                    new(4, ValueQuality.SensorFailure),
                    Good(1.5),
                    Good(readings[^1].Value),
                    Good(8),
                    new(0.5, ValueQuality.Unconfirmed),
                ],
                [],
                [],
                []
            );
        static VariableValue Good(double value) => new(value, ValueQuality.Good);
        var line = EchoPlant.Plant.Lines[0] with
        {
            River = new()
            {
                FlowM3PerDay = 1000,
                Reaches =
                [
                    new()
                    {
                        Name = "Bridge",
                        LengthM = 100,
                        WidthM = 2,
                        DepthM = 1,
                    },
                ],
            },
        };
        await using var service = await TestService.StartAsync(
            EchoPlant.Plant with
            {
                Lines = [line with { Tanks = [line.Tanks[0], line.Tanks[0] with { Name = "Tank2" }] }],
            },
            services =>
                services
                    .AddSingleton<IReadOnlyList<LineCatalog>>([new("Line1", [.. variables], [])])
                    .AddSingleton<PipelineFactory>(_ => new StatelessPipeline(Step))
                    .AddSingleton<ITagSource, ManualSource>()
        );
        var sink = await service.ConnectAsync();
        sink.Deliver([new(0, EchoPlant.Start, 1)]);
        await browser.OpenAsync(service.Endpoints.Web!);

        await browser.SeeAsync("#setpoints tr", "^Tank2 · Oxygen1.50mg/LPlanned$");
        await browser.SeeAsync("#probes tr", "^Tank2 · Oxygen4.00mg/LFaulty$");
        await browser.SeeNoAsync("#plant [data-name='Line1.Tank2.Ss']");
        await browser.SeeAsync(".river", "^River · BridgeOxygen8.00");
        await browser.SeeNoAsync("#plant [data-name='Line1.Bridge.FastBOD']");
        await browser.ClickAsync("#more");
        await browser.SeeAsync("#plant [data-name='Line1.Bridge.FastBOD']", "^Fast BOD0.50");
        await browser.SeeAsync("#state:not(.abnormal)", "is well");
        await browser.SeeAsync("#plant [data-name='Line1.Tank2.Ss']", "3.00");

        sink.Deliver([new(0, EchoPlant.Start.AddMinutes(1), 0)]);
        await browser.SeeAsync("#setpoints .abnormal", "Fallback");
        Assert.Equal("", await browser.ProblemsAsync());
    }
}
