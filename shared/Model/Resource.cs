namespace Basepoint.Model;

/// <summary>
/// A source of power other than a unit. Its output is positive into the plant. A plant has few of them, so each is an object,
/// whereas the units are packed into the fleet's arrays. Only the reader writes to one.
/// </summary>
/// <remarks>
/// A new kind takes a class like <see cref="Battery"/>, a <see cref="ResourceKind"/>, a place in Fleet.Resources.cs, and its keys in
/// the case's census, reader and writer. docs/explanation/architecture.md says what the live loop needs.
/// </remarks>
internal abstract class Resource
{
    public string Id = "";

    public abstract ResourceKind Kind { get; }

    /// <summary>The least output: negative for a resource that can take power.</summary>
    public abstract double LowestMw { get; }

    public abstract double HighestMw { get; }

    /// <summary>What messages call a kind.</summary>
    public static string Noun(ResourceKind kind) => kind switch
    {
        ResourceKind.Unit => "unit",
        ResourceKind.Battery => "battery",
        ResourceKind.Renewable => "renewable",
        _ => "grid",
    };
}
