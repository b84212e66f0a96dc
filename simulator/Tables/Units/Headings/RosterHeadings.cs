using System.Globalization;
using System.Text.RegularExpressions;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Units.Headings;

/// <summary>Finds the columns of service and of counts that only their cells give away.</summary>
internal static partial class RosterHeadings
{
    private const double MostCopies = 100;

    /// <param name="heading">One that is not understood by its name alone.</param>
    /// <param name="cells">Those below it that are not blank.</param>
    public static Heading? Recognise(Cell heading, Cell[] cells)
    {
        string name = Heading.Fold(heading.Text.Split('(', '[')[0].Replace("#", "no"));
        bool areStates = Array.TrueForAll(cells, cell => YesOrNo.InService(cell.Text) is not null);
        Field? field = cells.Length == 0 || name.Length > Heading.LongestText ? null
            : CountName().IsMatch(name) && AreCounts(cells) ? Field.Count
            : !areStates ? null
            : AbsenceName().IsMatch(name) ? Field.OutOfService
            : ServiceName().IsMatch(name) || (name == "mode" && !cells.Any(SheetNumbers.IsNumber)) || cells.Any(cell => YesOrNo.SaysAbsent(cell.Text)) ? Field.InService
            : null;
        return field is null ? null : new Heading(heading, field.Value, Measure.None) { IsLoose = true };
    }

    public static bool AreCounts(Cell[] cells) => cells.Length > 0 && Array.TrueForAll(cells, cell => IsWhole(cell, 0, MostCopies));

    public static bool IsWhole(Cell cell, double least, double most) =>
        double.TryParse(cell.Text, CultureInfo.InvariantCulture, out double value) && double.IsInteger(value) && value >= least && value <= most;

    [GeneratedRegex("""
        ^( (number|no|num|nb|nr|n|count|qty|quantity|amount|howmany|existing|available|identical|installed)(of)?(identical|installed)?(units?|sets|gens?|gensets|generators|machines|engines|turbines)
         | (units|sets|gensets|engines|turbines)(count|available|inplant|perplant|inservice)?
         | quantity|qty|count|amount|identical|howmany|pcs|pieces|cantidad|nombre|quantité|stück(zahl)? )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CountName();

    [GeneratedRegex("""
        ^(is|unit|gen|currently)?
        ( (in|en)(serv(ice|icio)?|svc|betrieb)|avail(able|ability)?|disponible|verfügbar|enable|included?|used?|on|connected|committed|commissioned|stat|[a-z]*(op|operational|current|plant|asset|availability)status )
        (today|now|flag)?$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex ServiceName();

    [GeneratedRegex("^(is|unit|gen)?(excluded?|(in|on|under)?(maintenance|repair|overhaul)|(forced|planned)?outage|outofservice|retired)(today|now|flag)?$")]
    private static partial Regex AbsenceName();
}
