namespace Basepoint.Cli.Frame;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>Failed at run time: a port in use, no convergence.</summary>
    public const int Failed = 1;
    public const int BadInput = 2;

    /// <summary>Demand or reserve cannot be met, or a dispatch has a violation.</summary>
    public const int Unmet = 3;
}
