using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace Basepoint.Benchmarks.Solving;

/// <summary>One problem of reference.json, with the best value known and the time that SCIP once took.</summary>
internal sealed record ReferenceRow(string Case, double DemandMw, string Objective, Dictionary<string, double>? Weights, double Best, double Seconds)
{
    /// <summary>As both programs take them: NOx=43.15,SOx=1.2.</summary>
    public string? Prices => Weights is null ? null : string.Join(',', Weights.Select(price => FormattableString.Invariant($"{price.Key}={price.Value}")));
}

/// <summary>What SCIP made of a row.</summary>
internal sealed record ScipAnswer(string Status, double? Best, double? Bound, double Seconds);

/// <summary>A folder from outside the project: reference.json, its cases, and the Python scripts that run SCIP and judge a dispatch.</summary>
internal sealed class ReferenceFolder(string folder, string python)
{
    public ReferenceRow[] Rows() => JsonSerializer.Deserialize<ReferenceRow[]>(File.ReadAllBytes(Path.Combine(folder, "reference.json")), JsonSerializerOptions.Web)!;

    public byte[] Plant(string name) => File.ReadAllBytes(Path.Combine(folder, "inputs", "plants", name + ".json"));

    /// <summary>A row may name a case elsewhere by its full path, less the extension.</summary>
    public string CasePath(ReferenceRow row) => Path.Combine(folder, "cases", row.Case + ".json");

    /// <summary>Its time covers building the model, solving and polishing, and not starting Python.</summary>
    public ScipAnswer Scip(ReferenceRow row, double gap, double timeLimitS)
    {
        string[] prices = row.Prices is null ? [] : ["--weights", row.Prices];
        return Run("scip_reference.py", [CasePath(row), "--demand", Text(row.DemandMw), "--objective", row.Objective, "--gap", Text(gap), "--time-limit", Text(timeLimitS), .. prices])
            .Deserialize<ScipAnswer>(JsonSerializerOptions.Web)!;
    }

    /// <summary>The objective as the referee works it out, or null if it refuses the dispatch.</summary>
    public double? Judge(ReferenceRow row, double[] outputsMw)
    {
        JsonElement verdict = Run("check_dispatch.py", ["--demand", Text(row.DemandMw), "--", CasePath(row), string.Join(',', outputsMw.Select(Text))]);
        double Emission(string pollutant) => verdict.GetProperty("emissions").GetProperty(pollutant).GetDouble();
        return !verdict.GetProperty("feasible").GetBoolean() ? null : row.Objective.Split(':') switch
        {
            ["loss"] => verdict.GetProperty("lossMw").GetDouble(),
            ["emission", string pollutant] => Emission(pollutant),
            _ => verdict.GetProperty("fuelCost").GetDouble() + (row.Weights?.Sum(price => price.Value * Emission(price.Key)) ?? 0),
        };
    }

    private static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private JsonElement Run(string script, string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(python, ["-B", Path.Combine(folder, "tools", script), .. arguments]) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();

        // SCIP's own warnings may come first.
        int start = output.IndexOf('{', StringComparison.Ordinal);
        return start >= 0 ? JsonElement.Parse(output[start..]) : throw new IOException($"{script} gave no result. Does {python} have numpy, scipy and pyscipopt?");
    }
}
