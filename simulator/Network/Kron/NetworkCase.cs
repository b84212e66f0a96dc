using System.Text.Json;
using System.Text.Json.Nodes;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Network.Flow;
using Basepoint.Network.Model;

namespace Basepoint.Network.Kron;

/// <summary>A network's running generators as a fleet, with loss coefficients from its solved flow.</summary>
/// <param name="Fleet">Unit Gn is row n of the generators, and its initial output is the flow's.</param>
/// <param name="Notes">How well the coefficients fit, for the user.</param>
internal sealed record NetworkCase(Fleet Fleet, IReadOnlyList<string> Notes)
{
    /// <exception cref="InvalidDataException">No fleet can stand for this network.</exception>
    /// <exception cref="InvalidOperationException">Its flow does not converge.</exception>
    public static NetworkCase Of(PowerNetwork network)
    {
        List<string> notes = [.. network.Notes];
        network = WithFiniteLimits(network, notes);
        if (network.Running().Any(index => network.Generators[index].ReactiveCost is not null))
        {
            notes.Add($"{network.Label}: the costs of reactive power are left out, since a case has none");
        }

        var flow = new PowerFlow(network);
        Check(network, flow.Topology);
        OperatingPoint point = flow.Solve();
        int[] running = network.Running();
        double[] outputsMw = [.. running.Select(index => Math.Round(point.OutputsMw[index], 9))];
        double lossMw = point.LossMw(network);
        double shuntsMw = network.Buses.Select((bus, index) => bus.IsLive ? bus.ShuntMw * point.VoltagesPu[index] * point.VoltagesPu[index] : 0).Sum();
        var file = new JsonObject
        {
            ["format"] = 1,
            ["name"] = NameOf(network.Label),
            ["source"] = "The generators of a MATPOWER file, with loss coefficients from its power flow at their initialMw",
            ["demandMw"] = Math.Round(network.LoadMw + shuntsMw, 9),
            ["units"] = new JsonArray([.. running.Select((index, unit) => UnitOf(network, index, outputsMw[unit]))]),
        };
        Fleet fleet = Read(file, network.Label);
        fleet.Losses = KronFormula.Derive(network, flow, outputsMw, lossMw);
        return new NetworkCase(fleet, [.. notes, .. Describe(network, new KronFit(network, point, fleet.Losses), lossMw)]);
    }

    /// <summary>A unit needs finite limits, so an infinite one becomes one that lies well beyond the load and every output that is forced.</summary>
    private static PowerNetwork WithFiniteLimits(PowerNetwork network, List<string> notes)
    {
        Generator[] generators = [.. network.Generators];
        double forcedMw = network.Running().Select(index => generators[index].LimitsMw).Sum(limits => Math.Abs(double.IsFinite(limits.Min) ? limits.Min : Math.Min(limits.Max, 0)));
        double reachMw = Math.Ceiling(2 * (network.Buses.Where(bus => bus.IsLive).Sum(bus => Math.Abs(bus.LoadMw) + Math.Abs(bus.ShuntMw)) + forcedMw));
        int[] unlimited = [.. network.Running().Where(index => generators[index].LimitsMw is { IsEmpty: false, Width: double.PositiveInfinity })];
        foreach (int index in unlimited)
        {
            (double min, double max) = generators[index].LimitsMw;
            generators[index] = generators[index] with { LimitsMw = new Interval(double.IsFinite(min) ? min : -reachMw, double.IsFinite(max) ? max : reachMw) };
        }

        if (unlimited is [int first, ..])
        {
            string others = unlimited.Length > 1 ? $" and {unlimited.Length - 1} more" : "";
            notes.Add($"{network.Label}: line {generators[first].Line}: a unit needs finite limits, so {NumberText.Rounded(reachMw)} MW stands for Inf in {network.NameGenerator(first)}{others}");
        }

        return network with { Generators = generators };
    }

    private static void Check(PowerNetwork network, Topology topology)
    {
        if (topology.Slacks is [int first, int second, ..])
        {
            throw network.Fault(network.Buses[second].Line, $"buses {network.Buses[first].Number} and {network.Buses[second].Number} are both slack buses, and a case has one balance; keep one island with one slack bus");
        }

        if (network.LoadMw <= 0)
        {
            throw new InvalidDataException($"{network.Label}: the buses have no load in all, so there is nothing to derive loss coefficients from");
        }
    }

    private static Fleet Read(JsonObject file, string label)
    {
        try
        {
            return CaseReader.Read(JsonSerializer.SerializeToUtf8Bytes(file));
        }
        catch (CaseFormatException fault)
        {
            throw new InvalidDataException($"{label}: {(string.IsNullOrEmpty(fault.Unit) ? "" : $"unit {fault.Unit}: ")}{fault.Cause}", fault);
        }
    }

    private static string NameOf(string label) => Path.GetFileNameWithoutExtension(label) is var name && FleetRules.NameFault(name) is null ? name : "network";

    private static JsonObject UnitOf(PowerNetwork network, int index, double outputMw)
    {
        Generator generator = network.Generators[index];
        Interval limits = generator.LimitsMw;
        if (limits.IsEmpty)
        {
            throw network.GeneratorFault(index, $"has Pmin to Pmax of {limits}, which allows nothing");
        }

        JsonNode[] fuels = generator.Cost switch
        {
            PolynomialCost { Coefficients.Length: <= 4 } cost => [FuelOf(limits, cost.Coefficients)],
            PiecewiseCost cost when limits.Width == 0 => [FuelOf(limits, [cost.Value(limits.Min)])],
            PiecewiseCost cost => [.. cost.Segments.Where(part => limits.Clamp(part.Outputs).Width > 0).Select(part => FuelOf(limits.Clamp(part.Outputs), [Math.Abs(part.Intercept) < 1e-12 * Math.Abs(part.Slope) * limits.Width ? 0 : part.Intercept, part.Slope]))],
            null => throw new InvalidDataException($"{network.Label}: mpc.gencost is missing, and a case needs each unit's cost"),
            _ => throw network.GeneratorFault(index, "has a cost above the third degree, which a case cannot hold"),
        };
        return new JsonObject
        {
            ["id"] = $"G{index + 1}",
            ["bus"] = network.Buses[generator.Bus].Number,
            ["minMw"] = limits.Min,
            ["maxMw"] = limits.Max,
            ["initialMw"] = outputMw,
            ["fuels"] = new JsonArray(fuels),
        };
    }

    private static JsonObject FuelOf(Interval range, double[] coefficients) => new()
    {
        ["fromMw"] = range.Min,
        ["toMw"] = range.Max,
        ["cost"] = new JsonObject(coefficients.Select((coefficient, power) => KeyValuePair.Create<string, JsonNode?>($"c{power}", coefficient))),
    };

    private static IEnumerable<string> Describe(PowerNetwork network, KronFit fit, double lossMw)
    {
        yield return $"{network.Label}: the loss coefficients give the power flow's {NumberText.Rounded(lossMw)} MW at its own dispatch. The case has no line, voltage or reactive limits";
        foreach ((string what, LossTrial[] trials) in new[] { ("redispatches of up to a tenth of the load", fit.Redispatches()), ("changes of load", fit.LoadChanges()) })
        {
            if (trials.MaxBy(trial => trial.ErrorMw) is { FlowMw: > 1e-6 } worst)
            {
                yield return FormattableString.Invariant(
                    $"{network.Label}: over {trials.Length} {what} they miss by at most {100 * worst.ErrorMw / worst.FlowMw:0.00}%: {worst.FormulaMw:G5} MW against the flow's {worst.FlowMw:G5}, with {worst.Change}");
            }
        }

        if (fit.Diverged > 0)
        {
            yield return $"{network.Label}: in {fit.Diverged} more trials the power flow did not converge, so the coefficients hold only near this dispatch";
        }
    }
}
