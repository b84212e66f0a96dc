using System.Text;
using System.Text.Json.Nodes;
using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Tests.Support;

/// <summary>Fleets of any size without losses, made of a bundled case's units with every cost coefficient jittered, so that no two are alike.</summary>
internal static class LargeFleets
{
    private static readonly string[] Jittered = ["c1", "c2", "valveAmplitude", "valveFrequency"];

    /// <summary>The demand is the case's, in proportion to the number of units.</summary>
    public static Fleet From(string caseName, int unitCount, double jitterShare, int seed)
    {
        JsonObject root = JsonNode.Parse(File.ReadAllText(Checkout.CasePath(caseName)))!.AsObject();
        JsonArray originals = root["units"]!.AsArray();
        var random = new Random(seed);
        var units = new JsonArray();
        for (int i = 0; i < unitCount; i++)
        {
            JsonNode unit = originals[i % originals.Count]!.DeepClone();
            unit["id"] = $"U{i + 1}";
            foreach (JsonNode cost in unit["fuels"]!.AsArray().Select(fuel => fuel!["cost"]!))
            {
                foreach (string key in Jittered.Where(key => cost[key] is not null))
                {
                    cost[key] = (double)cost[key]! * (1 + (jitterShare * ((2 * random.NextDouble()) - 1)));
                }
            }

            units.Add(unit);
        }

        root["demandMw"] = (double)root["demandMw"]! * unitCount / originals.Count;
        root["units"] = units;
        root.Remove("losses");
        return CaseReader.Read(Encoding.UTF8.GetBytes(root.ToJsonString()));
    }
}
