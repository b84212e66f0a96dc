using System.Text.Json;

namespace Basepoint.Studies.Papers;

/// <summary>One result that a paper prints. The case's source cites the paper.</summary>
/// <param name="EmissionPrice">The price factors that the paper gives for this demand; null for the usual rule.</param>
/// <param name="OutputsMw">Its printed dispatch; null if it prints none in full.</param>
internal sealed record Claim(string Author, string Table, string Case, double DemandMw, string Objective, string? EmissionPrice, double Figure, double[]? OutputsMw)
{
    public string Method => Author switch
    {
        "Ruta" => "mfo-bat",
        "Kadali" => "gwo",
        "Rehman" => "mfo-sqp",
        _ => "hybrid",
    };

    public static Claim[] All()
    {
        using Stream file = typeof(Claim).Assembly.GetManifestResourceStream("claims.json")!;
        return JsonSerializer.Deserialize<Claim[]>(file, JsonSerializerOptions.Web)!;
    }
}
