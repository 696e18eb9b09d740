using SoftSensor.TestSupport;

namespace SoftSensor.Service.Tests.Web;

/// <summary>A real Chromium with one page at a time, started on first use. Selectors are Playwright's.</summary>
public sealed class Browser : IDisposable
{
    private NodePeer? _peer;

    internal static string? Executable { get; } =
        Environment.GetEnvironmentVariable("CHROMIUM")
        ?? ((string[])["chromium", "chromium-browser", "google-chrome", "chrome", "msedge"])
            .Select(NodeRuntime.FindOnPath)
            .FirstOrDefault(path => path is not null);

    public Task OpenAsync(Uri url, int width = 1440, int height = 900, bool hasTouch = false) =>
        TellAsync(
            new
            {
                Command = "open",
                url,
                width,
                height,
                hasTouch,
            }
        );

    public Task ClickAsync(string selector) => TellAsync(new { Command = "click", selector });

    public Task FillAsync(string selector, string text) =>
        TellAsync(
            new
            {
                Command = "fill",
                selector,
                text,
            }
        );

    public Task SelectAsync(string selector, string text) =>
        TellAsync(
            new
            {
                Command = "select",
                selector,
                text,
            }
        );

    /// <summary>Presses Tab until an element has the focus, and then a key.</summary>
    public async Task PressAsync(string selector, string key = "Enter")
    {
        await TellAsync(new { Command = "tab", selector });
        await TellAsync(new { Command = "press", Text = key });
    }

    /// <summary>Presses Tab until a field has the focus, which selects its text, and types.</summary>
    public async Task TypeAsync(string selector, string text)
    {
        await TellAsync(new { Command = "tab", selector });
        await TellAsync(new { Command = "type", text });
    }

    /// <summary>Waits for a visible element whose text matches, and returns the text.</summary>
    public Task<string> SeeAsync(string selector, string pattern = "") =>
        TellAsync(
            new
            {
                Command = "see",
                selector,
                Text = pattern,
            }
        );

    public Task SeeNoAsync(string selector) => TellAsync(new { Command = "hide", selector });

    public Task<string> EvaluateAsync(string script) => TellAsync(new { Command = "evaluate", Text = script });

    public Task ScreenshotAsync(string path) => TellAsync(new { Command = "screenshot", Text = path });

    /// <summary>Script errors, blocked content and requests to other origins, since the page was opened.</summary>
    public Task<string> ProblemsAsync() => TellAsync(new { Command = "problems" });

    public void Dispose() => _peer?.Dispose();

    private async Task<string> TellAsync(object message)
    {
        _peer ??= new NodePeer(
            "browser/chromium.js",
            Executable ?? throw new FileNotFoundException("Chromium is not on the PATH.")
        );
        await _peer.SendAsync(message);
        var answer = await _peer.ReceiveAsync();
        return answer["error"] is { } error ? throw new InvalidOperationException($"{error}") : $"{answer["result"]}";
    }
}

internal sealed class BrowserTheoryAttribute : TheoryAttribute
{
    public BrowserTheoryAttribute() => Skip = new BrowserFactAttribute().Skip;
}

internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() =>
        Skip = NodeRuntime.SkipReason
            ?? (
                Browser.Executable is null && Environment.GetEnvironmentVariable("CI") != "true"
                    ? "Chromium is not on the PATH, and CHROMIUM does not name it."
                    : null
            );
}
