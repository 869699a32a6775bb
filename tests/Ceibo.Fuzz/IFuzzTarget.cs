namespace Ceibo.Fuzz;

/// <summary>One thing to fuzz. A new class that implements this is found by itself.</summary>
internal interface IFuzzTarget
{
    string Name { get; }

    /// <summary>The assemblies whose branches guide the fuzzer, such as Ceibo.Core.</summary>
    string[] Assemblies { get; }

    /// <summary>Valid inputs for the fuzzer to start from.</summary>
    IEnumerable<byte[]> Seeds();

    /// <summary>
    /// Any exception counts as a finding, so catch those by which bad input is refused. Use the code under test only here and
    /// in <see cref="Seeds"/>, never in a constructor: once instrumented, it runs only under the fuzzer.
    /// </summary>
    void Run(byte[] input);
}
