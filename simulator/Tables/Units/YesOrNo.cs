namespace Basepoint.Tables.Units;

internal static class YesOrNo
{
    /// <summary>Takes the words that spreadsheets write for true and false in the commoner languages too.</summary>
    public static bool? Parse(string text) => text.ToLowerInvariant() switch
    {
        "yes" or "y" or "true" or "t" or "1" or "1.0" or "x" or "✓" or "ja" or "wahr" or "oui" or "vrai" or "sí" or "verdadero" => true,
        "no" or "n" or "false" or "f" or "0" or "0.0" or "nein" or "falsch" or "non" or "faux" or "falso" => false,
        _ => null,
    };
}
