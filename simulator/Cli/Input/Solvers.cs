using Basepoint.Cli.Frame;
using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Cli.Input;

/// <summary>The solvers that the command line offers, by name.</summary>
internal static class Solvers
{
    /// <summary>Those that also run in the control loop.</summary>
    public static string[] LoopNames => ["auto", "exact", "gwo", "mfo-bat"];

    public static string[] Names => LoopNames;

    /// <exception cref="BadInputException">The options do not suit the fleet.</exception>
    public static DispatchSolver Create(Fleet fleet, SolveRequest request)
    {
        try
        {
            return new DispatchSolver(fleet, request.Options);
        }
        catch (ArgumentException fault)
        {
            throw new BadInputException(fault.Message, fault);
        }
    }
}
