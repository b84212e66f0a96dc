using System.Text.Json.Nodes;

namespace Basepoint.Tests.Tables;

public sealed class RunStateTests
{
    [Fact]
    public void State_RunningBesideOff_IsRefusedAsAmbiguous() =>
        Assert.Contains("may mean stopped or out of service", TableRun.Import("Name,Rated kW,Cost ($/kWh),State\nA,400,0.3,Running\nB,400,0.3,Off").Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("yes", false)]
    [InlineData("8", true)]
    public void Running_OnlyWithTimes_IsSaidToBeInHours(string cell, bool isNoted) =>
        Assert.Equal(isNoted, TableRun.Import($"id,min,max,c1,Running\nA,1,2,3,{cell}").Error.Contains("in hours", StringComparison.Ordinal));

    [Fact]
    public void InUseAndUpkeep_InOtherWords_ChangeTheFleet()
    {
        JsonArray units = TableRun.Import("Name,Capacity (MW),Cost ($/MWh),Var. cost O&M ($/MWh),In use\nA,100,20,5,yes\nB,100,10,9,no").Json["units"]!.AsArray();

        Assert.Equal(25, (double)Assert.Single(units)!["fuels"]![0]!["cost"]!["c1"]!);
    }
}
