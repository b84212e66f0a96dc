using System.Text;
using Basepoint.Network.Flow;
using Basepoint.Network.Matpower;
using Basepoint.Network.Model;

namespace Basepoint.Tests.Network;

public sealed class MatpowerReaderTests
{
    private static double[] Angles(PowerNetwork network) => new PowerFlow(network).Solve().AnglesDeg;

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData(";\n", "\n")]
    [InlineData(";\n", "; % it's [a] remark; 1 2\n")]
    [InlineData(" 0 ", ",0,\t")]
    [InlineData("0.02 0.08", "2e-2 ... so far\n +.8D-1")]
    [InlineData("mpc", "grid")]
    [InlineData("function mpc = mesh", "function [mpc] = mesh()")]
    [InlineData("function mpc = mesh", "")]
    [InlineData("mpc.gen = [", "mpc.gen=[\n%{\n1 2 3\n %{\n %}\nmpc.bus(1) = 2\n%}\n%{ not a block")]
    [InlineData("mpc.gen = [", "mpc.bus_name = {\n 'it''s 100%; ]}';\n \"b\"};\nmpc.areas = [1 7];\nmpc.dcline = [];\nmpc.gen = [")]
    [InlineData("70 -40 1.04 100", "Inf -Inf 1.04 NaN")]
    public void Read_AnotherSpelling_GivesTheSameFlow(string old, string instead) =>
        Assert.Equal(Angles(Grids.Read(Grids.Mesh)), Angles(Grids.Read(Grids.Mesh.With(old, instead))));

    [Fact]
    public void Read_Utf16_GivesTheSameFlow() =>
        Assert.Equal(Angles(Grids.Read(Grids.Mesh)), Angles(MatpowerReader.Read([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Grids.Mesh)], "grid.m")));

    [Theory]
    [InlineData("= 100;", "= 50/3;", "line 3", "50/3")]
    [InlineData("= 100;", "= 50 * 2;", "line 3", "computes")]
    [InlineData("mpc.gencost", "mpc.branch(:, 4) = mpc.branch(:, 4) / 2;\nmpc.gencost", "line 15", "code")]
    [InlineData("mpc.gencost", "Vbase = 12;\nmpc.gencost", "line 15", "Vbase")]
    [InlineData("2 2 100", "2 2 101 - 1", "line 6", "plain number")]
    [InlineData("360;\n];", "360;\n]';", "line 14", "computes")]
    [InlineData("mpc.gencost", "mpc.dcline = [1 2 1];\nmpc.gencost", "line 15", "17 numbers")]
    [InlineData("mpc.gencost", "mpc.baseMVA = 10;\nmpc.gencost", "line 15", "line 3")]
    [InlineData("function mpc", "function [baseMVA, bus]", "line 1", "version 1")]
    [InlineData("'2'", "'1'", "line 2", "version")]
    [InlineData("2 2 100", "1 2 100", "line 6", "bus 1 was already")]
    [InlineData("2 2 100", "2 2 100,5", "line 6", "decimals need a point")]
    [InlineData("2 2 100", "2 2 NaN", "line 6", "Pd")]
    [InlineData("2 2 100", "2 5 100", "line 6", "type")]
    [InlineData("2 20 0", "3 20 0", "line 10", "no bus 3")]
    [InlineData("0 0.2", "0 0", "line 13", "no impedance")]
    [InlineData("360;\n];", "360;", "line 12", "never closed")]
    [InlineData("mpc.gencost", "%{\nmpc.gencost", "line 15", "never closed")]
    [InlineData("  2 0 0 3 0.1 20 0 0 0 0;\n", "", "line 15", "1 rows for 2")]
    [InlineData("2 0 0 3 0.1 20", "2 0 0 7 0.1 20", "line 17", "11 columns")]
    [InlineData("2 0 0 3 0.1 20", "1 0 0 3 0.1 20", "line 17", "must rise")]
    [InlineData("mpc.gen ", "mpc.gens ", "grid.m", "mpc.gen is missing")]
    public void Opf_FileThatComputesOrIsMalformed_NamesTheLine(string old, string instead, string place, string cause) =>
        Grids.Run("opf", Grids.Pair.With(old, instead), "--flow-only").ExpectBadInput(place + ":", cause);

    [Fact]
    public void Read_DamagedAtRandom_SolvesOrSaysWhy()
    {
        const string Letters = "0123456789 .-;,[]%'\ne";
        var random = new Random(1);
        int solved = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            int at = random.Next(Grids.Mesh.Length);
            string text = Grids.Mesh.Remove(at, random.Next(2)).Insert(at, Letters.Substring(random.Next(Letters.Length), 1));
            try
            {
                PowerNetwork network = Grids.Read(text);
                Assert.DoesNotContain(new Audit(network, new PowerFlow(network).Solve()).Violations, violation => violation.Kind == "balance");
                solved++;
            }
            catch (Exception failure) when (failure is InvalidDataException or InvalidOperationException)
            {
                Assert.StartsWith("grid.m: ", failure.Message, StringComparison.Ordinal);
            }
        }

        Assert.InRange(solved, 100, 1400);
    }
}
