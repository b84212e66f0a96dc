using Basepoint.Model;

namespace Basepoint.Solving;

/// <summary>
/// What each step of a planner costs the device, in IL instructions. Planners add these up to end a slice, so both hosts slice alike.
/// InstructionCostTests holds them to the meter.
/// </summary>
internal static class InstructionCosts
{
    // Valuing one unit at one output.
    public const int ValueUnit = 68;
    public const int ValuePerFuel = 50;
    public const int ValueRipple = 105;
    public const int ValuePerPollutant = 80;
    public const int ValueExponential = 110;
    public const int ValuePrice = 35;

    // The repair of a dispatch.
    public const int Repair = 110;
    public const int OpenLedger = 80;
    public const int OpenLedgerPerUnit = 55;
    public const int LossPerUnit = 40;
    public const int LossPerPair = 22;
    public const int FindGap = 50;
    public const int ClosingWithLosses = 90;
    public const int CostOfMove = 30;
    public const int MoveUnit = 90;
    public const int JumpPerUnit = 50;
    public const int FindEnd = 35;
    public const int FindEndKeepingReserve = 120;
    public const int FindCheapest = 70;
    public const int FindCheapestPerUnit = 46;
    public const int TakeInMeritOrder = 200;
    public const int RankPerUnit = 25;
    public const int RankPerMove = 110;
    public const int FindReserveFloor = 150;
    public const int ReserveJumpPerUnit = 70;
    public const int ReserveJumpPerMove = 300;
    public const int MoveForReserve = 350;
    public const int MeasureReservePerUnit = 115;

    // Cutting and fitting pieces.
    public const int WalkStep = 450;
    public const int WalkPerRival = 1000;
    public const int LoadPerPollutant = 110;
    public const int CutPerUnit = 300;
    public const int CutPerPiece = 90;
    public const int CutPerFuel = 450;
    public const int Confine = 400;
    public const int ConfinePerPiece = 45;
    public const int Fit = 120;
    public const int FitBeyondQuadratic = 700;
    public const int FitReserve = 220;
    public const int FitRipple = 280;
    public const int FitManyLobes = 140;
    public const int FitHump = 300;

    // Prices, and the bound.
    public const int Respond = 130;
    public const int RespondPerPiece = 85;
    public const int RespondPerPieceWithPull = 115;
    public const int RespondPerPieceWithReserve = 170;
    public const int NewtonStep = 400;
    public const int BracketPerUnit = 110;
    public const int BracketPerPulledUnit = 300;
    public const int TryPrice = 200;
    public const int TryPricePerUnit = 110;
    public const int TryReservePricePerUnit = 130;
    public const int MoveAnchorPerUnit = 130;
    public const int BoundPerUnit = 100;
    public const int BoundPerUnitWithLosses = 200;
    public const int NoteRegret = 300;
    public const int FactorRow = 60;
    public const int FactorPerColumn = 40;
    public const int FactorPerPair = 10;

    // Branch-and-bound.
    public const int SearchStep = 350;
    public const int Split = 500;
    public const int FindCornerPerUnit = 300;
    public const int TryCorner = 250;
    public const int TryCornerPair = 220;
    public const int RecallPerMove = 22;
    public const int BranchPerUnit = 20;
    public const int TrimPerUnit = 400;
    public const int TrimPerPiece = 200;
    public const int CompareUnits = 300;
    public const int CompareUnitsPerPiece = 50;

    // The search on counts of twins.
    public const int RecutPerPiece = 150;
    public const int RecutPerCount = 120;
    public const int SimplexPerCell = 18;
    public const int PivotPerCell = 50;
    public const int OfferPerRow = 110;
    public const int OfferPerCount = 35;
    public const int ReadMixPerCell = 20;
    public const int SwapPerPair = 300;

    // The swarms.
    public const int SwarmSlice = 100;
    public const int SwarmPlannerStep = 70;
    public const int SwarmStep = 110;
    public const int RefreshSpace = 40;
    public const int RefreshSpacePerUnit = 60;
    public const int OfferTrial = 150;
    public const int SnapUnit = 190;
    public const int SnapUnitWithFuels = 300;
    public const int SnapPerUnit = 30;
    public const int NearbyMove = 150;
    public const int NearbyMovePerUnit = 16;
    public const int Land = 170;
    public const int EstimateMove = 50;
    public const int EstimateCost = 185;
    public const int EstimateFuel = 170;
    public const int FindCloser = 200;
    public const int AskCloser = 64;
    public const int LossSlopePerUnit = 20;
    public const int Scatter = 30;
    public const int ScatterPerAxis = 50;
    public const int PlaceMember = 100;
    public const int PlacePerMember = 30;
    public const int Hunt = 160;
    public const int HuntPerAxis = 330;
    public const int FlyMoth = 250;
    public const int FlyMothPerAxis = 380;
    public const int FlyBat = 200;
    public const int FlyBatPerAxis = 90;
    public const int Walk = 200;
    public const int WalkPerAxis = 130;

    /// <summary>Valuing the fuel of the fleet's average unit. Where a unit has several fuels, each is looked at.</summary>
    public static int ValuingFuel(Fleet fleet)
    {
        double[] amplitudes = fleet.Fuels.ValveAmplitude;
        int rippleCount = 0;
        for (int fuel = 0; fuel < amplitudes.Length; fuel++)
        {
            rippleCount += amplitudes[fuel] == 0 ? 0 : 1;
        }

        return ValueUnit + (amplitudes.Length == fleet.UnitCount ? 0 : ValuePerFuel * amplitudes.Length / fleet.UnitCount)
            + (rippleCount == 0 ? 0 : ValueRipple * rippleCount / amplitudes.Length);
    }

    /// <summary>What emissions and prices add to valuing one unit. The first fuel's curves stand for all.</summary>
    public static int ValuingExtras(Objective objective)
    {
        int instructions = objective.PricePerMwh == null ? 0 : ValuePrice;
        for (int pollutant = 0; objective.WeighsEmission && pollutant < objective.Fuels.Pollutants.Length; pollutant++)
        {
            instructions += ValuePerPollutant + (objective.Fuels.Emissions[(pollutant * Fuels.EmissionTerms) + 3] == 0 ? 0 : ValueExponential);
        }

        return instructions;
    }

    /// <summary>What emissions add to loading one unit's curve.</summary>
    public static int LoadingEmissions(Objective objective) => objective.WeighsEmission ? LoadPerPollutant * objective.Fuels.Pollutants.Length : 0;
}
