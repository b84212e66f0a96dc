using System.Text;
using System.Text.Json.Nodes;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Fronts;

namespace Basepoint.Tests.Fronts;

public sealed class StrandedUnitTests
{
    [Fact]
    public void Solve_UnitCannotRampUpToItsMinimum_HasNoFront()
    {
        JsonNode root = JsonNode.Parse(File.ReadAllText(Checkout.CasePath("ruta-10")))!;
        root["units"]![0]!["initialMw"] = 0;
        root["units"]![0]!["rampUpMwPerH"] = 2;
        Fleet fleet = CaseReader.Read(Encoding.UTF8.GetBytes(root.ToJsonString()));

        Front front = FrontSolver.Solve(fleet, 1500, 0, new SolverOptions { Solver = "exact", Objective = "emission" }, 3);

        Assert.Equal(DispatchStatus.Unmet, front.Status);
    }
}
