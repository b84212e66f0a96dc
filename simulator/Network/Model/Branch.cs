using System.Numerics;

namespace Basepoint.Network.Model;

/// <summary>An ideal transformer at the from end, then a pi section.</summary>
/// <param name="Line">Where the file has it.</param>
/// <param name="From">An index into the network's buses.</param>
/// <param name="To">Another.</param>
/// <param name="IsClosed">False too if either bus is isolated.</param>
/// <param name="ImpedancePu">In series.</param>
/// <param name="ChargingPu">The susceptance of both ends together.</param>
/// <param name="Ratio">1 for a line.</param>
/// <param name="ShiftDeg">A positive shift delays.</param>
/// <param name="RatingMva">At each end; infinite if there is none.</param>
/// <param name="AngleLimitsDeg">Of the from bus's angle less the to bus's.</param>
internal sealed record Branch(int Line, int From, int To, bool IsClosed, Complex ImpedancePu, double ChargingPu, double Ratio, double ShiftDeg, double RatingMva, Interval AngleLimitsDeg);
