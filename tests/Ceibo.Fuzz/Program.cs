using Ceibo.Fuzz;
using SharpFuzz;

// tests/Ceibo.Fuzz/fuzz runs these steps in order.
var targets = typeof(IFuzzTarget).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IFuzzTarget)))
    .Select(type => (IFuzzTarget)Activator.CreateInstance(type)!)
    .ToDictionary(target => target.Name);

switch (args)
{
    case ["prepare", var name, var folder] when targets.TryGetValue(name, out var target):
        Directory.CreateDirectory(Path.Combine(folder, "seeds"));
        foreach (var (index, seed) in target.Seeds().Index())
        {
            target.Run(seed);
            File.WriteAllBytes(Path.Combine(folder, "seeds", $"seed-{index}"), seed);
        }

        foreach (var assembly in target.Assemblies)
        {
            Fuzzer.Instrument(Path.Combine(folder, "bin", assembly + ".dll"), _ => true, Options.Value);
        }

        return 0;

    case ["fuzz", var name] when targets.TryGetValue(name, out var target):
        Fuzzer.Run(stream =>
        {
            using var input = new MemoryStream();
            stream.CopyTo(input);
            target.Run(input.ToArray());
        });
        return 0;

    case ["replay", var name, .. var files] when targets.TryGetValue(name, out var target):
        Array.ForEach(files, file => target.Run(File.ReadAllBytes(file)));
        return 0;

    default:
        Console.Error.WriteLine("To fuzz:             tests/Ceibo.Fuzz/fuzz TARGET [SECONDS]");
        Console.Error.WriteLine("To replay a finding: dotnet run --project tests/Ceibo.Fuzz -- replay TARGET FILE...");
        Console.Error.WriteLine($"Targets: {string.Join(' ', targets.Keys.Order())}");
        return 2;
}
