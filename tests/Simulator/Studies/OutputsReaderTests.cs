using Basepoint.Studies.Checking;

namespace Basepoint.Tests.Studies;

public class OutputsReaderTests
{
    private static readonly string[] Ids = ["G1", "G2", "G3"];

    [Theory]
    [InlineData("1300.5,400,149.25")]
    [InlineData(" 1300.5, 400, 149.25,\n")]
    [InlineData("1300.5  4e2 149.25")]
    [InlineData("1300,5;400;149,25")]
    [InlineData("1300,5\r\n400\r\n149,25\r\n")]
    [InlineData("# mine\nOutput\n1300.5\n\n400\n149.25")]
    [InlineData("P = [1300.5; 400; 149.25];")]
    [InlineData("[1300.5 400.\n 149.25]")]
    [InlineData("[\n  1300.5,\n  400,\n  149.25\n]")]
    [InlineData("P1 = 1300.5 MW\nP2 = 400 MW\nP3 = 149250 kW")]
    [InlineData("Best run\t1300.5\t400\t149.25")]
    [InlineData("P1,P2,P3\n1300.5,400,149.25")]
    [InlineData("G3,G1,G2\n149.25,1300.5,400")]
    [InlineData("My dispatch;\n;\nUnit;Output (MW)\ng2;400\nG1;1.300,5\nG3;149,25\nTotal;1.849,75")]
    [InlineData("unit,outputMw,minMw\nG1,\"1,300.5\",1\nG2,400,1\nG3,149.25,1")]
    [InlineData("No.,Power kW\n1,1300500\n2,400000\n3,149250")]
    [InlineData("""{"unitIds":["G2","G1","G3"],"outputsMw":[400,1300.5,149.25]}""")]
    [InlineData("""{"G1":1300.5,"G3":149.25,"G2":400}""")]
    public void Read_AsPeopleWriteIt_GivesTheOutputs(string text) => Assert.Equal([1300.5, 400, 149.25], Assert.Single(OutputsReader.Read(text, Ids)));

    [Theory]
    [InlineData("2,40\n1,3\n3,1")]
    [InlineData("3,40,1")]
    [InlineData("3\n40\n1")]
    public void Read_IdsThatAreNumbers_AreNotTakenForOutputs(string text) => Assert.Equal([3, 40, 1], Assert.Single(OutputsReader.Read(text, ["1", "2", "3"])));

    [Theory]
    [InlineData("G1,G2,G3\n1.5,2,3\n4,5,6")]
    [InlineData("trial;G3;G1;G2;cost\r\n1;3;1,5;2;900\r\n2;6;4;5;950\r\nTotal;9;5,5;7;1850\r\n")]
    [InlineData("1.5 2 3\n4 5 6\n")]
    public void Read_SeveralRows_GivesADispatchEach(string text) => Assert.Equal([[1.5, 2, 3], [4, 5, 6]], OutputsReader.Read(text, Ids));

    [Theory]
    [InlineData("", "there are 0 outputs, but the case has 3 units")]
    [InlineData("1,2", "there are 2 outputs")]
    [InlineData("1,,3", "value 2: \"\" is not a number")]
    [InlineData("1,NaN,3", "value 2: \"NaN\" is not a number")]
    [InlineData("1\nx2\n3\n4", "line 2, value 1: \"x2\" is not a number")]
    [InlineData("1,2,1e999", "too large")]
    [InlineData("1,300;400;150", "could mark decimals or thousands")]
    [InlineData("G1,1\nG2,2\nG2,3", "line 3, value 1: \"G2\" is given twice")]
    [InlineData("G1,1\nG2,2\nG4,3", "\"G4\" is not a unit")]
    [InlineData("G1,1\nG3,2", "no output for unit \"G2\"")]
    [InlineData("G1;1;5\nG2;2;5\nG3;3;5", "2 columns of numbers")]
    [InlineData("1;2;3\n4;5;6\n7;8;9", "a row each under the units' ids")]
    [InlineData("G1,G2,G3\n1,2,3\n4,,6", "line 3, value 2")]
    [InlineData("{\"outputsMw\":[1,2", "not valid JSON")]
    public void Read_BadOrAmbiguous_NamesTheCause(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InvalidDataException>(() => OutputsReader.Read(text, Ids)).Message, StringComparison.Ordinal);
}
