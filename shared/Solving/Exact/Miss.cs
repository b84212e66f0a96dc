namespace Basepoint.Solving.Exact;

/// <summary>The target that a relaxation could not reach.</summary>
internal enum Miss
{
    None,
    Balance,
    Reserve,
}
