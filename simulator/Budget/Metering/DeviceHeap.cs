using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using Basepoint.Model;

namespace Basepoint.Budget.Metering;

/// <summary>Sizes objects as the 32-bit nanoCLR lays them out: in blocks of 12 bytes, one for the header and one for each field.</summary>
internal static class DeviceHeap
{
    private const int BlockBytes = 12;
    private const int ArrayHeaderBytes = 20;
    private const int DelegateBytes = 3 * BlockBytes;
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static Assembly Core => typeof(Fleet).Assembly;

    /// <summary>The bytes that the roots and the core's static fields keep alive: objects by their type, arrays and text by the field that holds them. A host's objects are left out.</summary>
    public static Dictionary<string, long> Kept(params object[] roots)
    {
        FieldInfo[] statics = [.. Core.GetTypes().SelectMany(type => type.GetFields(Declared | BindingFlags.Static)).Where(field => !field.IsLiteral && (field.Attributes & FieldAttributes.HasFieldRVA) == 0)];
        var bytes = new Dictionary<string, long> { ["static fields"] = statics.Length * BlockBytes };
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var waiting = new Queue<(object? Value, string Holder)>([.. roots.Select(root => ((object?)root, root.GetType().Name)), .. References(null, statics)]);
        while (waiting.TryDequeue(out (object? Value, string Holder) next))
        {
            if (next.Value is not null && !IsHosts(next.Value) && seen.Add(next.Value))
            {
                string name = next.Value.GetType().Assembly == Core && next.Value is not Array ? next.Value.GetType().Name : next.Holder;
                bytes[name] = bytes.GetValueOrDefault(name) + SizeOf(next.Value);
                foreach ((object?, string) child in Children(next.Value, next.Holder))
                {
                    waiting.Enqueue(child);
                }
            }
        }

        return bytes;
    }

    /// <summary>One object, without what it refers to.</summary>
    public static long SizeOf(object value) => value switch
    {
        // A literal's text stays in flash; other text is kept as UTF-8.
        string text when ReferenceEquals(string.IsInterned(text), text) => BlockBytes,
        string text => WholeBlocks(BlockBytes + Encoding.UTF8.GetByteCount(text) + 1),
        Array array => ArraySize(array.GetType().GetElementType()!, array.Length),
        Delegate => DelegateBytes,
        ArrayList list => (3 * BlockBytes) + ArraySize(typeof(object), list.Capacity),
        _ => ObjectSize(value.GetType()),
    };

    private static bool IsHosts(object value) => value.GetType().Assembly != Core && value.GetType().Assembly != typeof(object).Assembly;

    // A struct is an object of its own on the device, even in a field or an array.
    private static long ObjectSize(Type type) => BlockBytes + InstanceFields(type).Sum(field => BlockBytes + StructSize(field.FieldType));

    private static long StructSize(Type type) => type.IsValueType && !type.IsEnum && type.Assembly == Core ? ObjectSize(type) : 0;

    private static long ArraySize(Type element, long length)
    {
        int elementBytes = element.IsPrimitive || element.IsEnum ? RuntimeHelpers.SizeOf(element.TypeHandle) : BlockBytes;
        return WholeBlocks(ArrayHeaderBytes + (length * elementBytes)) + (length * StructSize(element));
    }

    private static long WholeBlocks(long bytes) => (bytes + BlockBytes - 1) / BlockBytes * BlockBytes;

    private static IEnumerable<FieldInfo> InstanceFields(Type? type) =>
        type?.Assembly == Core ? type.GetFields(Declared | BindingFlags.Instance).Concat(InstanceFields(type.BaseType)) : [];

    private static IEnumerable<(object?, string)> Children(object value, string holder) => value switch
    {
        object?[] or ArrayList => ((IEnumerable)value).Cast<object?>().Select(item => (item, holder)),
        Delegate call => [(call.Target, holder)],
        _ => References(value, InstanceFields(value.GetType())),
    };

    private static IEnumerable<(object?, string)> References(object? owner, IEnumerable<FieldInfo> fields) =>
        fields.Where(field => !field.FieldType.IsValueType).Select(field => (field.GetValue(owner), $"{field.DeclaringType!.Name}.{SourceName(field)}"));

    // The compiler names a property's field "<Name>k__BackingField".
    private static string SourceName(FieldInfo field) => field.Name.TrimStart('<').Split('>')[0];
}
