using Basepoint.Cli.Frame;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Methods;

namespace Basepoint.Cli.Input;

/// <summary>The solvers that the command line offers, by name.</summary>
internal static class Solvers
{
    /// <summary>Those that also run in the control loop.</summary>
    public static string[] LoopNames => ["auto", "exact", "gwo", "mfo-bat"];

    public static string[] Names => ["auto", "exact", .. NamedMethod.All.Select(method => method.Name)];

    /// <exception cref="BadInputException">The options do not suit the fleet.</exception>
    public static DispatchSolver Create(Fleet fleet, SolveRequest request) => Checked(() => StudySolvers.Create(fleet, request.Options, request.UsesPenalty));

    /// <summary>What the default solver makes of the request, for setting other answers against.</summary>
    /// <exception cref="BadInputException">The options do not suit the fleet.</exception>
    public static (DispatchProblem Problem, DispatchResult Result) FindOptimum(Fleet fleet, SolveRequest request) =>
        Checked(() => StudySolvers.FindOptimum(fleet, request.Options, request.DemandMw, request.ReserveMw));

    /// <summary>Turns a solver's refusal of its options into bad input.</summary>
    public static T Checked<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (ArgumentException fault)
        {
            throw new BadInputException(fault.Message, fault);
        }
    }
}
