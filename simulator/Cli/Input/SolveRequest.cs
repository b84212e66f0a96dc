using Basepoint.Solving;

namespace Basepoint.Cli.Input;

/// <summary>The shared solving options of one run, with the case's defaults filled in.</summary>
internal sealed record SolveRequest(SolverOptions Options, double DemandMw, double ReserveMw, bool UsesPenalty = false);
