using SoftSensor.Service.Tests.Demo;
using SoftSensor.TestSupport;

namespace SoftSensor.Service.Tests.Web;

public class DemoPageTests(Browser browser) : IClassFixture<Browser>
{
    private const string ShockLoad = "#standing [data-name='Line1.ShockLoad']";
    private const string Oxygen = "figure[data-name='Line1.Tank1.DO']";

    /// <summary>With <c>UPDATE_SCREENSHOT=1</c> this also takes the README's picture.</summary>
    [BrowserFact]
    public async Task The_demo_shows_every_part_on_a_desk_and_a_phone_and_can_be_steered_and_upset()
    {
        await using var demo = new RunningDemo(pace: TimeSpan.FromMilliseconds(25));
        var page = new Uri((await demo.PrintsAsync(@"Operator page +(\S+)\s")).Groups[1].Value);
        await browser.OpenAsync(page, height: 1100);
        await browser.PressAsync("#follow", "Space");
        await browser.SeeAsync(ShockLoad);
        await browser.SeeAsync("#state", "^Line1 needs attention: Shock load");
        foreach (var kind in (string[])["estimate", "band", "reading", "forecast", "air", "raised", "limit"])
        {
            await browser.SeeAsync($"figure[data-name='Line1.Tank1.NH4']:has(.{kind}[d^=M])");
        }

        if (Environment.GetEnvironmentVariable("UPDATE_SCREENSHOT") == "1")
        {
            await browser.ScreenshotAsync(Path.Combine(Repository.Root, "docs", "operator-page.png"));
        }

        await SeeEveryPartAsync();
        await browser.OpenAsync(page, width: 390, height: 844, hasTouch: true);
        await SeeEveryPartAsync();
        Assert.Equal("390", await browser.EvaluateAsync("document.documentElement.scrollWidth"));
        const string LeastHeight =
            "Math.min(...[...document.querySelectorAll('main button')].map(button => button.offsetHeight || 99))";
        Assert.Equal("44", await browser.EvaluateAsync(LeastHeight));

        await browser.SeeAsync("#followed", "The plant follows the plan");
        await browser.SeeAsync("#energy", @"Saved, last 24 h-?\d+ ± \d+ kWh");
        await browser.ClickAsync("#demo >> text='Aeration failure'");
        await browser.SeeAsync("#standing .alarm", "Aeration failure");
        Assert.Equal("", await browser.ProblemsAsync());
    }

    private async Task SeeEveryPartAsync()
    {
        await browser.SeeAsync("#biomass li:has(.spark)", @"^Nitrifiers[+−]\d+ % in \d\d d$");
        await browser.SeeAsync("#probes tr", @"^Tank1 · OxygenOffset \+0\.\d\d ± 0\.\d\d mg/L");
        await browser.SeeAsync("#probes tr", @"^Tank1 · SolidsGain [+−]\d+ ± \d %");
        await browser.SeeAsync("#calibrate", "alibrat");
        await browser.SeeAsync("#scores li", @"Influent · Total COD\d of 6 in the band");
        await browser.SeeAsync("#plan li:has(.spark .limit)", "Effluent · Ammonium");
        await browser.SeeAsync("#binding li", "limit");
        await browser.SeeAsync("#energy", @"Used, last 24 h\d{4} kWh");

        await browser.PressAsync("#spans >> text='30 d'");
        await browser.SeeAsync($"{Oxygen}:has(.range[d^=M]) .readout", @"May: +\d\.\d\d \(0\.00 to \d\.\d\d\)");
        await browser.SeeAsync("figure[data-name='Line1.Influent.NH4']:has(.lab[d^=M])");

        // The field takes the month and the day, as the browser's language has them.
        await browser.TypeAsync("#from", "0510");
        await browser.TypeAsync("#to", "0511");
        await browser.SeeAsync($"{Oxygen}:has(.air[d^=M]) .readout", "^11 May 23:");
        await browser.PressAsync($"{Oxygen} svg", "ArrowLeft");
        await browser.SeeAsync($"{Oxygen}:has(.cursor[d^=M]) .readout", "^11 May 23:[0-3]");

        await browser.PressAsync($"{ShockLoad} .evidence");
        await browser.SeeAsync("#trend-subject", "evidence for Shock load");
        await browser.SeeAsync("figure[data-name='Line1.Tank1.Airflow']:has(.estimate[d*=L]):has(.raised)");
        Assert.Equal("", await browser.ProblemsAsync());
    }
}
