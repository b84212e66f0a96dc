namespace Basepoint.Solving.Exact;

/// <summary>The steps of the exact search. They are small, because a cycle can be no shorter than one of them.</summary>
internal enum Stage
{
    CutCold,
    CutWarm,
    RecallLastAnswer,
    Price,
    PriceReserve,
    Bound,
    Offer,
    TryValvePoints,
    RefineCurvature,
    Divide,
}
