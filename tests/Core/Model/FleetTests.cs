using Basepoint.Model;

namespace Basepoint.Tests.Model;

public class FleetTests
{
    private static readonly Fleet TwoFuels = Cases.FromJson("""
        {"format":1,"name":"f","units":[{"id":"A","minMw":10,"maxMw":100,"maxReserveMw":25,"zonesMw":[[40,45]],"fuels":[
          {"fromMw":10,"toMw":60,"cost":{"c1":2},"emissions":{"NOx":{"c0":1}}},
          {"fromMw":50,"toMw":100,"cost":{"c0":55,"c1":1},"emissions":{"NOx":{"c0":9}}}]}]}
        """);

    [Theory]
    [InlineData(5, 10, 1)]
    [InlineData(52, 104, 1)]
    [InlineData(58, 113, 9)]
    [InlineData(110, 165, 9)]
    public void FuelCost_OverlappingFuels_BurnsTheCheaperOrElseTheNearest(double outputMw, double cost, double emission) =>
        Assert.Equal((cost, emission), (TwoFuels.FuelCost(0, outputMw), TwoFuels.Emission(0, 0, outputMw)));

    [Theory]
    [InlineData(30, 10)]
    [InlineData(45, 25)]
    [InlineData(90, 10)]
    public void UnitReserveMw_Output_EndsAtAZoneTheCapOrTheMaximum(double outputMw, double reserveMw) =>
        Assert.Equal(reserveMw, TwoFuels.UnitReserveMw(0, outputMw, 100));

    [Fact]
    public void Linearise_PublishedMatrix_GivesTheLossAndItsSlopes()
    {
        Losses losses = Cases.Load("gaing-6").Losses!;
        double[] outputsMw = [447, 173, 263, 139, 165, 87];
        double[] slopes = new double[6];

        Assert.Equal(losses.TotalMw(outputsMw), losses.Linearise(outputsMw, slopes), 12);
        Assert.All(slopes, (slope, unit) => Assert.Equal((Moved(unit, 1) - Moved(unit, -1)) / 2, slope, 10));

        double Moved(int unit, double byMw) => losses.TotalMw([.. outputsMw.Select((mw, index) => index == unit ? mw + byMw : mw)]);
    }
}
