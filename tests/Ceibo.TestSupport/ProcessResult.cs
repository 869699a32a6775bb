namespace Ceibo.TestSupport;

internal sealed record ProcessResult(int ExitCode, string Output, string Error);
