using Basepoint.Control.Inputs;
using Basepoint.Control.Tracking;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Resources;

/// <summary>A battery in the live cycle. It trades at the worth of its energy, but holds back what the reserve and the peak need.</summary>
internal sealed class LiveBattery(Battery battery, int index, PlantImage image) : LiveResource(battery, index, image)
{
    /// <summary>A setpoint may be obeyed for this many cycles, and must not take the charge past a limit in that time.</summary>
    public const int HeldCycles = 3;

    /// <summary>What a battery that forms the grid leaves free for a drop in load: of its capacity, and of its charging power.</summary>
    private const double RoomShare = 0.02;
    private const double PowerRoomShare = 0.05;

    /// <summary>A charge that is held back, or left free, is approached over this time.</summary>
    private const double EasingHours = 5 / 60.0;

    /// <summary>A charge meter that stands still while this share of the capacity flows is dead.</summary>
    private const double FrozenShare = 0.15;

    public readonly Battery Battery = battery;

    /// <summary>What a stored MWh is worth. The horizon writes it.</summary>
    public double EnergyValue;

    /// <summary>The charge above its floor that is spent only on what costs more than <see cref="KeptPrice"/>, such as a new peak. The horizon writes both.</summary>
    public double KeptMwh;
    public double KeptPrice;

    /// <summary>The most that it pays to refill that charge.</summary>
    public double RefillPrice;

    /// <summary>The charge above its floor that load to come may need. Like the reserve's, it is refilled at any price. The horizon writes it.</summary>
    public double NeededMwh;

    /// <summary>What has flowed in since the charge meter last moved.</summary>
    private double unmeteredMwh;
    private long countedAtMs = Inbox.Never;
    private double reserveMwh;
    private bool isAlone;

    public bool HasCharge { get; private set; }

    /// <summary>As its meter says.</summary>
    public double SocShare { get; private set; }

    public double StoredMwh => (SocShare * Battery.CapacityMwh) + unmeteredMwh;

    /// <summary>What it surely holds above its floor; negative below it.</summary>
    public double UsableMwh { get; private set; }

    public double ChargePrice => (EnergyValue * Battery.ChargeEfficiency) + OfferBook.Tie;

    public double DischargePrice => Real.Max((EnergyValue / Battery.DischargeEfficiency) + Battery.WearCostPerMwh, ChargePrice) + OfferBook.Tie;

    /// <summary>False while it is only counted, or is held at 0.</summary>
    public bool IsFree => IsDispatched && !IsOutOfService;

    public override double IncrementalCost => OutputMw < 0 ? ChargePrice - OfferBook.Tie : DischargePrice - OfferBook.Tie;

    public override double FirmMw => FirmAfterMw(0, Image.Fleet.ReserveMinutes);

    public override double EasyLowMw
    {
        get
        {
            if (!IsFree || !(State == UnitState.Swing || (isAlone && Battery.FormsGrid)))
            {
                return LowMw;
            }

            double roomMwh = Real.Max(0, RoomMwh - (RoomShare * Battery.CapacityMwh));
            double marginMw = Real.Max(Image.Settings.MarginMw(Index), PowerRoomShare * Battery.MaxChargeMw);
            return Real.Clamp(Real.Min(0, Real.Max(marginMw - Battery.MaxChargeMw, -roomMwh / Battery.ChargeEfficiency / EasingHours)), LowMw, HighMw);
        }
    }

    public override bool FormsGrid => IsFree && (Battery.FormsGrid || State == UnitState.Swing);

    protected override bool TakesSetpoint => base.TakesSetpoint || IsBlind;

    protected override int ProbeSide => !HasCharge ? 0 : UsableMwh > RoomMwh ? 1 : -1;

    /// <summary>True if it would obey, but its charge is not known. It is then told to rest.</summary>
    private bool IsBlind { get; set; }

    private double RoomMwh => ((Battery.MaxSocShare - SocShare) * Battery.CapacityMwh) - Real.Max(0, unmeteredMwh);

    private double HeldHours => HeldCycles * Image.Settings.CycleMs / 3600000.0;

    /// <summary>What it could keep up for so many minutes, once it has delivered so much.</summary>
    public double FirmAfterMw(double deliveredMwh, double minutes) =>
        !IsFree || minutes <= 0 ? HighMw : Real.Clamp(Real.Max(0, (UsableMwh * Battery.DischargeEfficiency) - deliveredMwh) * 60 / minutes, LowMw, HighMw);

    /// <summary>Has it hold back the charge for so much firm power.</summary>
    /// <param name="firmMw">Its part of what the reserve asks of the batteries.</param>
    /// <param name="minutes">For how long.</param>
    /// <param name="hasNoCompany">True while no unit runs and there is no grid.</param>
    public void Pledge(double firmMw, double minutes, bool hasNoCompany)
    {
        reserveMwh = Real.Max(NeededMwh, firmMw * minutes / 60 / Battery.DischargeEfficiency);
        isAlone = hasNoCompany;
    }

    public override void TakeImage(Inbox inbox)
    {
        base.TakeImage(inbox);
        ReadCharge(inbox.Site!);
        bool isSwing = State == UnitState.Swing || (State == UnitState.Stale && inbox.Mode[Index] == UnitMode.Swing);
        IsBlind = !HasCharge && (State == UnitState.Auto || State == UnitState.NotFollowing);
        if (isSwing && (!HasCharge || State == UnitState.Stale))
        {
            // It takes whatever the others leave, so counting it at its last reading would never relieve it.
            State = UnitState.Stale;
            LowMw = HighMw = 0;
        }
        else if (IsBlind && State == UnitState.Auto)
        {
            State = UnitState.Stale;
            HoldAtZero();
        }
        else if (IsDispatched)
        {
            double hours = HeldHours;
            double lowMw = LowMw;
            LowMw = Real.Clamp(-Real.Max(0, RoomMwh) / Battery.ChargeEfficiency / hours, lowMw, HighMw);
            HighMw = Real.Clamp(Real.Max(0, UsableMwh) * Battery.DischargeEfficiency / hours, lowMw, HighMw);
        }
    }

    public override void Offer(OfferBook book)
    {
        double easyLowMw = EasyLowMw;
        double keptMw = Real.Clamp(OutputDownToMw(KeptMwh), easyLowMw, HighMw);
        double pledgedMw = Real.Clamp(OutputDownToMw(reserveMwh), easyLowMw, HighMw);
        pledgedMw = State == UnitState.Swing ? Real.Max(easyLowMw, Real.Min(pledgedMw, Battery.MaxDischargeMw - Image.Settings.MarginMw(Index))) : pledgedMw;
        double chargePrice = ChargePrice, dischargePrice = DischargePrice;
        book.Begin(this);
        book.Add(easyLowMw, -OfferBook.LastResort);
        book.Add(Real.Min(0, Real.Min(keptMw, pledgedMw)), chargePrice);
        book.Add(Real.Min(0, pledgedMw), Real.Max(chargePrice, RefillPrice));
        book.Add(Real.Min(keptMw, pledgedMw), dischargePrice);
        book.Add(pledgedMw, Real.Max(dischargePrice, KeptPrice));
        book.Add(HighMw, OfferBook.LastResort);
    }

    protected override byte Binding()
    {
        byte limit = base.Binding();
        bool isSpent = limit == UnitLimit.Max && UsableMwh * Battery.DischargeEfficiency < (HighMw + 1e-6) * HeldHours;
        bool isFull = OutputMw < LowMw + SetpointWriter.NearMw && RoomMwh < (1e-6 - LowMw) * Battery.ChargeEfficiency * HeldHours;
        return isSpent || isFull ? UnitLimit.Charge
            : limit == UnitLimit.None && Real.Abs(OutputMw - OutputDownToMw(reserveMwh)) < SetpointWriter.NearMw ? UnitLimit.Reserve
            : limit;
    }

    protected override double ProbeMw()
    {
        // A probe, too, must leave the charge within its limits.
        double hours = HeldHours;
        return !HasCharge ? 0 : Real.Clamp(
            base.ProbeMw(),
            -Real.Clamp(RoomMwh / Battery.ChargeEfficiency / hours, 0, Battery.MaxChargeMw),
            Real.Clamp(UsableMwh * Battery.DischargeEfficiency / hours, 0, Battery.MaxDischargeMw));
    }

    /// <summary>The output that eases the charge to so much above its floor; negative if it must rise to get there.</summary>
    private double OutputDownToMw(double heldMwh)
    {
        double spareMwh = UsableMwh - heldMwh;
        return heldMwh <= 0 ? Real.Huge : (spareMwh > 0 ? spareMwh * Battery.DischargeEfficiency : spareMwh / Battery.ChargeEfficiency) / Real.Max(EasingHours, HeldHours);
    }

    /// <summary>A charge meter moves in coarse steps, or not at all if it has frozen. The power meter tells what has flowed since its last.</summary>
    private void ReadCharge(SiteReadings readings)
    {
        double reading = readings.Value[Index];
        double hours = countedAtMs == Inbox.Never ? 0 : Real.Min((Image.NowMs - countedAtMs) / 3600000.0, HeldHours);
        bool isHeard = readings.ArrivedMs[Index] >= Image.FreshFromMs;
        unmeteredMwh = reading != SocShare ? 0 : State == UnitState.Stale || State == UnitState.Off ? unmeteredMwh : Battery.StoredAfterMwh(unmeteredMwh, MeasuredMw, hours);
        countedAtMs = Image.NowMs;
        SocShare = reading;
        HasCharge = isHeard && Real.Abs(unmeteredMwh) < FrozenShare * Battery.CapacityMwh;
        UsableMwh = ((SocShare - Battery.MinSocShare) * Battery.CapacityMwh) + Real.Min(0, unmeteredMwh);
    }
}
