using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json;
using Basepoint.Model;

namespace Basepoint.Budget.Metering;

/// <summary>A second copy of this assembly, bound to the instrumented core. Code that runs in it calls the core as usual, and is metered.</summary>
internal sealed class MeteredCore : AssemblyLoadContext
{
    private MeteredCore()
    {
    }

    /// <summary>Runs a static method in a fresh copy of its assembly. The two copies share no types, so its argument and result cross as JSON.</summary>
    public static TResult Run<TRequest, TResult>(Func<TRequest, TResult> work, TRequest request)
    {
        Module copy = new MeteredCore().LoadFromAssemblyPath(work.Method.Module.Assembly.Location).ManifestModule;
        var method = (MethodInfo)copy.ResolveMethod(work.Method.MetadataToken)!;
        object? argument = JsonSerializer.Deserialize(JsonSerializer.Serialize(request), method.GetParameters()[0].ParameterType);
        object? result = method.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [argument], null);
        return JsonSerializer.Deserialize<TResult>(JsonSerializer.Serialize(result))!;
    }

    protected override Assembly? Load(AssemblyName assemblyName) =>
        IsNamed(typeof(Fleet), assemblyName) ? LoadFromStream(new MemoryStream(InstrumentedImage.Instance.Bytes))
        : IsNamed(typeof(Tally), assemblyName) ? LoadFromAssemblyPath(typeof(Tally).Assembly.Location)
        : null;

    private static bool IsNamed(Type member, AssemblyName name) => member.Assembly.GetName().Name == name.Name;
}
