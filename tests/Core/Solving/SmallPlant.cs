using Basepoint.Model;

namespace Basepoint.Tests.Solving;

/// <summary>A: 20 to 200 MW, and the dearer B: 10 to 100 MW. At 200 MW the optimum is 166.667 and 33.333.</summary>
internal static class SmallPlant
{
    /// <summary>The plant, with further keys for either unit, each followed by a comma.</summary>
    public static Fleet With(string a = "", string b = "") => Cases.FromJson($$"""
        { "format": 1, "name": "small", "demandMw": 200, "units": [
          { "id": "A", "minMw": 20, "maxMw": 200, {{a}} "fuels": [ { "fromMw": 20, "toMw": 200, "cost": { "c0": 100, "c1": 10, "c2": 0.01 } } ] },
          { "id": "B", "minMw": 10, "maxMw": 100, {{b}} "fuels": [ { "fromMw": 10, "toMw": 100, "cost": { "c0": 50, "c1": 12, "c2": 0.02 } } ] } ] }
        """);
}
