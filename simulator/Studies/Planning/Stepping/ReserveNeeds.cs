using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>
/// One interval's reserve rules, with the balance put in. What a battery or the grid gives comes off its own spare and adds to the units',
/// so the rules ask only for enough running capacity, firm power and renewable output. They are exact for units whose reserve is all their
/// headroom, and otherwise never stricter than the truth.
/// </summary>
internal sealed class ReserveNeeds
{
    /// <summary>The curtailable sources, steadiest first, with the share of their output that counts.</summary>
    private readonly (double Share, double Mw)[] sources;

    /// <param name="site">The plant.</param>
    /// <param name="at">The interval.</param>
    /// <param name="unfirmMw">The load and constant loss, and any margin, less the firm power of batteries that are not followed.</param>
    /// <param name="tangent">Null without losses.</param>
    public ReserveNeeds(Site site, int at, double unfirmMw, LossTangent? tangent)
    {
        double share = tangent?.LeastShare ?? 1;
        unfirmMw -= (site.Grid?.MaxImportMw ?? 0) + (share == 1 ? 0 : (1 - share) * site.Stores.Sum(store => store.DischargeMw));
        ReserveMw = unfirmMw + (share * site.ReserveMw(at));
        CoverMw = !site.Fleet.CoverLargestUnit ? double.NegativeInfinity : unfirmMw - (tangent is null ? 0 : (tangent.MostShare - share) * site.Units.Max(unit => unit.MaxMw));
        sources = new (double, double)[site.Renewables.Length];
        for (int source = 0; source < sources.Length; source++)
        {
            (double lowMw, double highMw) = site.RenewableWindow(source, at);
            sources[source] = (1 - (share * site.Renewables[source].DropShare), highMw - lowMw);
            (ReserveMw, CoverMw) = (ReserveMw - (sources[source].Share * lowMw), CoverMw - lowMw);
            CurtailableMw += highMw - lowMw;
        }

        Array.Sort(sources, (a, b) => b.Share.CompareTo(a.Share));
    }

    public double CurtailableMw { get; }

    /// <summary>What running capacity, firm power and the steady part of curtailable power must add up to.</summary>
    public double ReserveMw { get; }

    /// <summary>The same without any one unit, but with all curtailable power; −∞ if no unit's loss need be covered.</summary>
    public double CoverMw { get; }

    /// <summary>The firm power that a team needs from the store, with so much curtailable power taken.</summary>
    public double FirmMw(Team team, double takenMw) => Math.Max(ReserveMw - team.TopMw - SteadyMw(takenMw), UncoveredMw(team) - takenMw);

    /// <summary>The curtailable power that must be taken.</summary>
    public double LeastTakenMw(Team team, double firmMw)
    {
        (double lackMw, double takenMw) = (ReserveMw - team.TopMw - firmMw, 0);
        foreach ((double share, double mw) in sources)
        {
            double partMw = lackMw > 0 && share > 0 ? Math.Min(mw, lackMw / share) : 0;
            (lackMw, takenMw) = (lackMw - (share * partMw), takenMw + partMw);
        }

        return Math.Min(CurtailableMw, Math.Max(takenMw, UncoveredMw(team) - firmMw));
    }

    /// <summary>Units whose reserve is capped must carry this much, so that the rest of the plant has room to spare.</summary>
    public double LeastOutputMw(Team team, double firmMw, double takenMw) => Math.Max(ForReserveMw(team, firmMw, takenMw), ForCoverMw(team, firmMw, takenMw));

    /// <summary>How far the power taken can rise toward an end while <see cref="LeastOutputMw"/> keeps to one straight line.</summary>
    public double StraightUntilMw(Team team, double firmMw, double fromMw, double toMw)
    {
        double edgeMw = 0;
        foreach ((_, double mw) in sources)
        {
            edgeMw += mw;
            toMw = edgeMw > fromMw + 1e-7 && edgeMw < toMw - 1e-7 ? edgeMw : toMw;
        }

        double before = ForReserveMw(team, firmMw, fromMw) - ForCoverMw(team, firmMw, fromMw), after = ForReserveMw(team, firmMw, toMw) - ForCoverMw(team, firmMw, toMw);
        return before < -1e-7 && after > 1e-7 ? fromMw + ((toMw - fromMw) * before / (before - after)) : toMw;
    }

    private double ForReserveMw(Team team, double firmMw, double takenMw) => ReserveMw - team.RoomMw - firmMw - SteadyMw(takenMw);

    /// <summary>Some unit carries at least an equal share.</summary>
    private double ForCoverMw(Team team, double firmMw, double takenMw) =>
        team.Count < 2 ? double.NegativeInfinity : (CoverMw - team.RoomMw + team.LeastRoomMw - firmMw - takenMw) * team.Count / (team.Count - 1);

    private double UncoveredMw(Team team) => team.Count == 0 ? double.NegativeInfinity : CoverMw - team.TopMw + team.LargestMw;

    /// <summary>The most of so much curtailable power that would survive a drop.</summary>
    private double SteadyMw(double takenMw)
    {
        double steadyMw = 0;
        foreach ((double share, double mw) in sources)
        {
            steadyMw += share * Math.Min(mw, takenMw);
            takenMw -= Math.Min(mw, takenMw);
        }

        return steadyMw;
    }
}
