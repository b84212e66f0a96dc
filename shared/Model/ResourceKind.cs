namespace Basepoint.Model;

/// <summary>The kinds of resource, in the order of every list of outputs.</summary>
internal enum ResourceKind
{
    Unit,
    Battery,
    Renewable,
    Grid,
}
