using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;

Fleet fleet = CaseReader.Read(File.ReadAllBytes(args[0]));
var solver = new DispatchSolver(fleet, new SolverOptions());
var result = new DispatchResult(fleet);

solver.Solve(fleet.DemandMw, result);

Console.WriteLine($"{result.Status}: {result.FuelCost:F3} per hour");
for (int unit = 0; unit < fleet.UnitCount; unit++)
{
    Console.WriteLine($"{fleet.UnitId(unit)}: {result.OutputMw(unit):F3} MW");
}
