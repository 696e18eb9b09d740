using SoftSensor.Monitoring.PlantFiles;
using SoftSensor.Server.Access;
using SoftSensor.Service.Demo;

namespace SoftSensor.Service.Tests.Web;

/// <summary>The page on the real estimator, at the widths of a desk and a phone, and by keyboard alone.</summary>
public class LinePageTests(Browser browser) : IClassFixture<Browser>
{
    public static TheoryData<int> Widths => [1440, 390];

    [BrowserTheory]
    [MemberData(nameof(Widths))]
    public async Task The_state_gives_one_reason_and_the_page_agrees_with_it(int width)
    {
        await using var line = new WatchedLine(DemoPlant.File.Lines[0]);
        await line.StartAsync();
        await line.RunAsync(2);
        await browser.OpenAsync(line.Service.Endpoints.Web!, width);
        await browser.SeeAsync("#state:not(.abnormal)", "unconfirmed.*still learning.*one day");

        await line.RunAsync(26);
        await browser.SeeAsync("#state", @"^Line1 is well: it has no alarm, and its probes confirm the estimates\.$");
        await browser.SeeAsync(
            "#margin",
            @"^As it is aerated, the sludge could nitrify \d\.\d times today's load, and \d\.\d times the coming peak"
        );
        await browser.SeeAsync("#sludge", @"Sludge age\d+");

        line.Tamper = (signal, value) => signal.Measures is "Tank1.NH4" or "Tank1.NO3" ? double.NaN : value;
        await line.RunAsync(1);
        await browser.SeeAsync(
            "#state.abnormal #reason",
            "^Too few probes are healthy: the nitrate probe in Tank1 and the ammonium probe in Tank1 cannot"
        );
        await browser.SeeAsync("#probes [data-name='Line1.Tank1.NH4.Measured'] .abnormal", "No reading");
        await browser.SeeAsync("#probes [data-name='Line1.ModelFit']", "Good$");
        await browser.SeeAsync("#margin", "^Unconfirmed");
        await AssertFitsAsync(width);
    }

    [BrowserTheory]
    [MemberData(nameof(Widths))]
    public async Task A_poor_fit_is_the_reason_and_is_marked_poor_beside_healthy_probes(int width)
    {
        var built = DemoPlant.File.Lines[0];
        await using var line = new WatchedLine(built);
        await line.StartAsync(
            built with
            {
                Influent = new() { CodMgL = 120, Nh4MgL = 9 },
            }
        );
        await line.RunAsync(36);
        await browser.OpenAsync(line.Service.Endpoints.Web!, width);

        await browser.SeeAsync(
            "#state.abnormal #reason",
            $@"^The model fits this plant poorly \({line["ModelFit"]:0} %\)"
        );
        await browser.SeeAsync("#remedy", "plant file");
        await browser.SeeAsync("#probes [data-name='Line1.ModelFit'] .abnormal", "Poor");
        await browser.SeeAsync("#plant .doubtful[data-name='Line1.Tank1.Heterotrophs']");
        Assert.Equal(0, line["Confirmed"]);
    }

    [BrowserTheory]
    [MemberData(nameof(Widths))]
    public async Task The_picture_has_the_plant_files_tanks_pipes_and_air_in_their_places(int width)
    {
        var demo = DemoPlant.File.Lines[0];
        var series = demo with
        {
            Tanks =
            [
                new()
                {
                    Name = "<b>First",
                    VolumeM3 = 3000,
                    Aeration = Aeration.None,
                },
                new()
                {
                    Name = "Step feed",
                    VolumeM3 = 3000,
                    Aeration = Aeration.None,
                    InfluentShare = 0.25,
                },
                new()
                {
                    Name = "Tank1",
                    VolumeM3 = 6000,
                    Aeration = Aeration.Continuous,
                },
            ],
            InternalRecycle = new() { From = "Tank1", To = "<b>First" },
            Signals =
            [
                .. demo.Signals,
                new()
                {
                    Measures = "InternalRecycle.Flow",
                    Value = 40_000,
                    Unit = "m3/d",
                },
            ],
            Limits = [new() { Estimate = "Step feed.NH4", High = 25 }],
        };
        await using var line = new WatchedLine(series);
        await line.StartAsync();
        await line.RunAsync(2);
        await browser.OpenAsync(line.Service.Endpoints.Web!, width);

        await browser.SeeAsync(".tank h2", "^<b>First$");
        await browser.SeeAsync(".pipe.upper:not(.back)", @"^Step feed, 25 %: \d+ m³/d$");
        await browser.SeeAsync(".pipe.upper.back", "^Recycle: 40000 m³/d, as given$");
        await browser.SeeAsync(".pipe.waste", "^Waste sludge: 270 m³/d");
        await browser.SeeAsync(".tank.bubbling:has(.diffusers)", @"^Tank1.*Airflow\d+");
        var (start, end) = width > 640 ? ("left", "right") : ("top", "bottom");
        var joined = await browser.EvaluateAsync(
            $$"""
            ["{{start}}", "{{end}}"].map(side => document.querySelector(".pipe.upper.back").getBoundingClientRect()[side])
              .map(at => [...document.querySelectorAll(".tank")].map(tank => tank.getBoundingClientRect()).findIndex(box => box.{{start}} < at && at < box.{{end}})).join()
            """
        );
        Assert.Equal("0,2", joined);

        await browser.PressAsync("#plant [data-name='Line1.Step feed.NH4']");
        await browser.SeeAsync("figure[data-name='Line1.Step feed.NH4'] .limit-label", "High limit: 25");
        await browser.PressAsync("#more");
        await browser.PressAsync("#plant [data-name='Line1.Tank1.Temperature']");
        await browser.SeeAsync("figure[data-name='Line1.Tank1.Temperature']:has(.estimate[d*=L])", "°C");
        await AssertFitsAsync(width);
    }

    [BrowserTheory]
    [MemberData(nameof(Widths))]
    public async Task An_operator_enters_confirms_and_withdraws_a_result_and_a_viewer_cannot(int width)
    {
        const string Comment = "<img src=x onerror=alert(1)> & \"bottle\"";
        await using var line = new WatchedLine(WatchedLine.WithLaboratory);
        await line.StartAsync();
        await line.RunAsync(26);
        var users = new UserEditor(line.Service.Get<UserFile>());
        users.Add(new User("Åsa", Role.Operator, PasswordHash.Of("a long password", iterations: 1000)));
        await browser.OpenAsync(line.Service.Endpoints.Web!, width);
        await browser.TypeAsync("#name", "Åsa");
        await browser.TypeAsync("#password", "a long password\n");

        await browser.PressAsync("#enter-result");
        await browser.SeeAsync("#use", "corrects the estimates");
        await browser.TypeAsync("#result", "250");
        await browser.TypeAsync("#note", $"{Comment}\n");
        await browser.SeeAsync("#entry .problem", "250 mg/L is far from");
        await browser.PressAsync("#sure", "Space");
        await browser.PressAsync("#entry [type=submit]");
        await browser.SeeAsync(
            "#results li",
            @"^Tank1 · Solids 250 mg/L.*Estimated before: \d{4} ± \d+, outside the band.*entered by Åsa"
        );
        Assert.Equal(Comment, await browser.SeeAsync("#results q"));
        await browser.SeeAsync("#scores li", "Tank1 · Solids0 of 1 in the band");
        await AssertFitsAsync(width);

        users.Change("Åsa", user => user with { Role = Role.Viewer });
        await browser.SeeNoAsync("#enter-result");
        await browser.SeeNoAsync("#results button");
        foreach (var route in (string[])["v1/lab-results", "v1/lab-results/withdraw"])
        {
            var post =
                $"fetch('{route}', {{ method: 'POST', headers: {{ 'X-Requested-With': 'test', 'Content-Type': 'application/json' }}, body: '{{}}' }})";
            Assert.Equal("403", await browser.EvaluateAsync($"{post}.then(response => response.status)"));
        }

        users.Change("Åsa", user => user with { Role = Role.Operator });
        await browser.PressAsync("#results button");
        await browser.PressAsync("#withdrawal [type=submit]");
        await browser.SeeAsync("#results .withdrawn", "withdrawn by Åsa");
        await browser.SeeNoAsync("#scores li");
    }

    [BrowserTheory]
    [MemberData(nameof(Widths))]
    public async Task Without_a_plan_the_setpoints_say_why(int width)
    {
        await using var line = new WatchedLine(DemoPlant.FullLine);
        await line.StartAsync();
        await line.RunAsync(1);
        await browser.OpenAsync(line.Service.Endpoints.Web!, width);

        await browser.SeeAsync("#plan-status.problem", "still settling.*fallback");
        await browser.SeeAsync("#setpoints tr:has(.abnormal)", "Oxygen.*Fallback");
        await browser.SeeNoAsync("#plan");
        await AssertFitsAsync(width);
    }

    private async Task AssertFitsAsync(int width)
    {
        Assert.Equal($"{width}", await browser.EvaluateAsync("document.documentElement.scrollWidth"));
        Assert.Equal("", await browser.ProblemsAsync());
    }
}
