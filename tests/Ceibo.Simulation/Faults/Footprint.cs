using System.Reflection;

namespace Ceibo.Simulation.Faults;

/// <summary>
/// Weighs all that a gateway keeps alive, at eight bytes a field, without passing through its ports. The
/// process's own heap would not do, since the emulator shares it.
/// </summary>
internal sealed class Footprint
{
    private const int HeaderBytes = 16;
    private const int FieldBytes = 8;

    private readonly HashSet<object> _seen = new(ReferenceEqualityComparer.Instance);
    private readonly Queue<(object? Item, string Holder)> _waiting = [];

    public Footprint(Gateway gateway)
    {
        _waiting.Enqueue((gateway, ""));
        while (_waiting.TryDequeue(out var next))
        {
            if (next.Item is { } item && item is not MemberInfo && !IsPort(item.GetType()) && _seen.Add(item))
            {
                string holder = item.GetType().Assembly == typeof(Gateway).Assembly && item is not Array
                    ? item.GetType().Name
                    : next.Holder;
                Parts.Add(holder, HeaderBytes + Weigh(item, holder));
            }
        }

        Objects = _seen.Count;
        _seen.Clear();
    }

    /// <summary>Bytes by the gateway's type, or by the field that holds an array, string or collection.</summary>
    public Tally Parts { get; } = new();

    public int Objects { get; }

    public long Bytes => Parts.Counts.Values.Sum();

    private static bool IsPort(Type type) =>
        type.Assembly != typeof(Gateway).Assembly && type.Namespace?.StartsWith("Ceibo", StringComparison.Ordinal) == true;

    private long Weigh(object item, string holder)
    {
        switch (item)
        {
            case string text:
                return 2L * text.Length;
            case Delegate callback:
                return callback.GetInvocationList().Sum(each => WeighValue(each.Target, typeof(object), holder));
            case Array array when array.GetType().GetElementType()!.IsPrimitive:
                return Buffer.ByteLength(array);
            case Array array:
                return array.Cast<object?>().Sum(element => WeighValue(element, array.GetType().GetElementType()!, holder));
        }

        long bytes = 0;
        for (var type = item.GetType(); type is not null && !type.IsPrimitive; type = type.BaseType)
        {
            var fields = type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly);
            bytes += fields.Sum(
                field => WeighValue(
                    field.GetValue(item), field.FieldType, field.Module == typeof(Gateway).Module ? $"{holder}.{field.Name}" : holder));
        }

        return bytes;
    }

    private long WeighValue(object? value, Type declared, string holder)
    {
        if (!declared.IsValueType)
        {
            _waiting.Enqueue((value, holder));
        }

        return declared is { IsValueType: true, IsPrimitive: false } ? Weigh(value!, holder) : FieldBytes;
    }
}
