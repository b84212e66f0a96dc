using Basepoint.Model;

namespace Basepoint.Tests.Plant;

/// <summary>A plant small enough to work out by hand. At 200 MW its optimum is 166.667 and 33.333.</summary>
internal static class TwoUnits
{
    /// <param name="moreOfA">Further fields of unit A, each followed by a comma.</param>
    /// <param name="more">Further fields of the case, likewise.</param>
    public static string Json(string moreOfA = "", string more = "") => $$"""
        { "format": 1, "name": "two", {{more}} "units": [
          { "id": "A", "minMw": 20, "maxMw": 200, {{moreOfA}} "fuels": [ { "fromMw": 20, "toMw": 200, "cost": { "c0": 100, "c1": 10, "c2": 0.01 } } ] },
          { "id": "B", "minMw": 10, "maxMw": 100, "fuels": [ { "fromMw": 10, "toMw": 100, "cost": { "c0": 50, "c1": 12, "c2": 0.02 } } ] } ] }
        """;

    public static Fleet Fleet(string moreOfA = "", string more = "") => Cases.FromJson(Json(moreOfA, more));

    /// <summary>The fields that let a unit move so far in so many seconds.</summary>
    public static string Ramp(double mw, double seconds) =>
        FormattableString.Invariant($"\"rampUpMwPerH\": {mw * 3600 / seconds}, \"rampDownMwPerH\": {mw * 3600 / seconds},");
}
