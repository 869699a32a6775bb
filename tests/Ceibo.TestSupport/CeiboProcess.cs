using System.Diagnostics;

namespace Ceibo.TestSupport;

/// <summary>Runs the <c>ceibo</c> that was built beside the tests, as a user would.</summary>
internal static class CeiboProcess
{
    public static readonly string Dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
    public static readonly string Assembly = Path.Combine(AppContext.BaseDirectory, "ceibo.dll");

    public static ChildProcess Start(params string[] arguments) => Start(arguments, configure: null);

    /// <summary>Starts it with, say, another working directory or environment.</summary>
    public static ChildProcess Start(string[] arguments, Action<ProcessStartInfo>? configure) =>
        new(Dotnet, [Assembly, .. arguments], configure);

    public static Task<ProcessResult> RunAsync(params string[] arguments) => RunAsync(arguments, input: "");

    public static async Task<ProcessResult> RunAsync(string[] arguments, string input, Action<ProcessStartInfo>? configure = null)
    {
        using var ceibo = Start(arguments, configure);
        await ceibo.Input.WriteAsync(input);
        ceibo.Input.Close();
        return await ceibo.WaitForExitAsync();
    }
}
