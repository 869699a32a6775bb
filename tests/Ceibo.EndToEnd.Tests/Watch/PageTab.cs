using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Ceibo.TestSupport;
using PuppeteerSharp;

namespace Ceibo.EndToEnd.Tests.Watch;

/// <summary>The page open in a tab, read as an operator reads it: by the text that is shown and where things are drawn.</summary>
internal sealed class PageTab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> errors = new();
    private readonly ConcurrentQueue<string> requested = new();

    public PageTab(IPage page)
    {
        Page = page;
        page.DefaultTimeout = page.DefaultNavigationTimeout = (int)Wait.DefaultLimit.TotalMilliseconds;
        page.PageError += (_, error) => errors.Enqueue(error.Message);
        page.Request += (_, sent) => requested.Enqueue(sent.Request.Url);
    }

    public IPage Page { get; }

    public IReadOnlyCollection<string> Requested => requested;

    public IReadOnlyCollection<string> ScriptErrors => errors;

    /// <summary>The visible text of all that a selector matches, with each run of white space as one space.</summary>
    public Task<string> TextAsync(string selector) => Page.EvaluateFunctionAsync<string>(
        @"selector => [...document.querySelectorAll(selector)].map(e => e.innerText ?? e.textContent)
            .join(' ').replace(/\s+/g, ' ').trim()",
        selector);

    /// <summary>Waits until <see cref="TextAsync"/> matches a regular expression.</summary>
    public async Task ShowsAsync(string selector, string pattern)
    {
        using var limit = new CancellationTokenSource(Wait.DefaultLimit);

        // A tab that comes into view polls at once, which spares each step up to half a second.
        await Page.EvaluateExpressionAsync("document.dispatchEvent(new Event('visibilitychange'))");
        for (string text; !Regex.IsMatch(text = await TextAsync(selector), pattern);)
        {
            Assert.IsEmpty(errors, string.Join('\n', errors));
            Assert.IsFalse(limit.IsCancellationRequested, $"{selector} never showed /{pattern}/. It shows: {text}");
            await Task.Delay(TimeSpan.FromMilliseconds(25));
        }
    }

    public Task<int> CountAsync(string selector) =>
        Page.EvaluateFunctionAsync<int>("selector => document.querySelectorAll(selector).length", selector);

    /// <summary>Where an element is drawn, in pixels from the page's top left corner.</summary>
    public async Task<(double X, double Y, double Width)> CentreAsync(string selector)
    {
        var box = await Page.EvaluateFunctionAsync<double[]>(
            "selector => { const r = document.querySelector(selector).getBoundingClientRect(); "
                + "return [r.x + r.width / 2 + scrollX, r.y + r.height / 2 + scrollY, r.width]; }", selector);
        return (box[0], box[1], box[2]);
    }

    /// <summary>Whether the middle of an element is on the screen, with nothing drawn over it.</summary>
    public Task<bool> IsInSightAsync(string selector) => Page.EvaluateFunctionAsync<bool>(
        """
        selector => {
          const wanted = document.querySelector(selector);
          const box = wanted?.getBoundingClientRect();
          return Boolean(box) && wanted.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
        }
        """,
        selector);

    /// <summary>Waits for a button or a link that is not off, and clicks it.</summary>
    public async Task PressAsync(string selector)
    {
        await ShowsAsync($"{selector}:not([aria-disabled])", ".");

        // Puppeteer would click where it lies, even under the bar that stays on top.
        await Page.EvaluateFunctionAsync("selector => document.querySelector(selector).scrollIntoView({ block: 'center' })", selector);
        await Page.ClickAsync(selector);
    }

    /// <summary>Types over what a box holds.</summary>
    public async Task FillAsync(string selector, string text)
    {
        await Page.EvaluateFunctionAsync(
            "selector => { const box = document.querySelector(selector); box.focus(); box.select(); }", selector);
        await Page.Keyboard.SendCharacterAsync(text);
    }

    public Task<string> ValueAsync(string selector) =>
        Page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).value", selector);

    public ValueTask DisposeAsync() => Page.DisposeAsync();
}
