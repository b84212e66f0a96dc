using System;
using Basepoint.Control.Inputs;
using Basepoint.Modbus.Maps;
using Basepoint.Modbus.Wire;
using Basepoint.Numerics;

namespace Basepoint.Modbus.Polling;

/// <summary>
/// Writes a cycle's orders to a device: the revert timer, the setpoint, what enables it, and the heartbeat, which so vouches for
/// the rest. A start or stop comes last. A newer cycle's orders replace those that are still waiting.
/// </summary>
/// <param name="ratingKw">What a setpoint in per cent is a share of.</param>
internal sealed class DeviceWriter(double ratingKw)
{
    private const int Timer = 0;
    private const int Setpoint = 1;
    private const int Enable = 2;
    private const int Heartbeat = 3;
    private const int StartOrStop = 4;
    private const int Done = 5;
    private const double None = Real.Huge;

    /// <summary>True if a cycle has given orders since the last were begun.</summary>
    private bool hasNews;
    private int stage = Done;

    /// <summary>The place in a stage's list of fixed writes.</summary>
    private int item;
    private double setpointKw = None;
    private int beat;
    private byte runRequest = RunRequest.None;
    private bool owesRunRequest;
    private bool writesSingly;

    /// <summary>Null unless the setpoint wears out its memory.</summary>
    private Wear? wear;
    private Trouble? trouble;

    public bool HasBegun => stage != Done;

    /// <summary>The raw number for a power, before a scale factor.</summary>
    public static double Raw(WritePoints points, double kw, double ratingKw) => (points.IsPercent ? (ratingKw > 0 ? 100 * kw / ratingKw : 0) : kw) / points.Setpoint!.Scale;

    public void Order(bool hasSetpoint, double kw)
    {
        setpointKw = hasSetpoint ? kw : None;
        item = !hasSetpoint && stage == Enable ? 0 : item;
        hasNews = hasSetpoint || owesRunRequest;
    }

    /// <summary>Comes before <see cref="Order"/>. A request is written once when it changes, but not a first one for a set that is already so.</summary>
    public void OrderRun(byte request, bool isRunning, WritePoints points)
    {
        if (request != runRequest)
        {
            bool isToRun = request == RunRequest.Run;
            owesRunRequest = request != RunRequest.None && (isToRun ? points.Start : points.Stop) != null && (isRunning != isToRun || runRequest != RunRequest.None);
            stage = stage == StartOrStop ? Done : stage;
            runRequest = request;
        }
    }

    /// <summary>Drops the orders, and what it knows of the device: another controller may write to it.</summary>
    public void Forget()
    {
        Interrupt();
        hasNews = owesRunRequest = false;
        runRequest = RunRequest.None;
        wear?.Forget();
    }

    /// <summary>Gives up the orders that were begun. A start or stop that was not acknowledged is still owed.</summary>
    public void Interrupt() => stage = Done;

    /// <summary>Most devices take the functions that write several; some take only those, and some only the others.</summary>
    public int FunctionFor(Stretch point) => point.Table == Stretch.Coil
        ? (writesSingly ? Request.WriteCoil : Request.WriteCoils)
        : writesSingly && point.Count == 1 ? Request.WriteRegister : Request.WriteRegisters;

    /// <summary>The next point to write, with its values put in the request; null if none is left.</summary>
    public Stretch? Next(Device device, Round round)
    {
        if (stage == Done && !hasNews)
        {
            return null;
        }

        WritePoints? points = device.Reader.Writes;
        if (stage == Done || points == null)
        {
            hasNews = false;
            item = 0;
            stage = points == null ? Done : points.RevertTimer == null ? Setpoint : Timer;
        }

        for (stage = setpointKw == None && stage < StartOrStop ? StartOrStop : stage; stage < Done; stage++)
        {
            Stretch? point = stage switch
            {
                Timer => NextTimer(points!.RevertTimer!, round),
                Setpoint => NextSetpoint(points!, device, round),
                Enable => points!.Enable == null ? null : Fixed(points.Enable, round),
                Heartbeat => points!.Heartbeat == null ? null : NextBeat(points.Heartbeat, round),
                _ => !owesRunRequest ? null : Fixed((runRequest == RunRequest.Run ? points!.Start : points!.Stop)!, round),
            };
            if (point != null)
            {
                return point;
            }
        }

        return null;
    }

    /// <param name="refusal">The exception code, or -1 if the write was done.</param>
    /// <param name="point">What was written.</param>
    /// <param name="device">Where.</param>
    /// <param name="round">For the log.</param>
    public void Answered(int refusal, Stretch point, Device device, Round round)
    {
        if (refusal == Refusal.IllegalFunction && !writesSingly && point.Count == 1)
        {
            writesSingly = true;
            wear?.Allow(stage == Setpoint);
        }
        else if (refusal >= 0)
        {
            if ((trouble ??= new Trouble()).IsNews(refusal, round.NowMs))
            {
                Trouble.Log(device.Key, "a write was refused with " + Refusal.Explain(refusal, point), round);
            }

            writesSingly &= refusal != Refusal.IllegalFunction;
            owesRunRequest &= stage != StartOrStop || Refusal.IsPassing(refusal);
            stage = stage < StartOrStop ? StartOrStop : Done;
            item = 0;
        }
        else if (stage == Enable || stage == StartOrStop)
        {
            WritePoints points = device.Reader.Map.Writes!;
            item++;
            owesRunRequest &= stage == Enable || item < (runRequest == RunRequest.Run ? points.Start : points.Stop)!.Length;
        }
        else if (stage != Done)
        {
            wear?.Confirm(stage == Setpoint);
            stage = stage == Heartbeat && !owesRunRequest ? Done : stage + 1;
            if (trouble != null && trouble.IsOver(round))
            {
                trouble = null;
            }
        }
    }

    private static Point Put(Point point, long bits, Round round)
    {
        point.Put(bits, round.Request.Bytes, Request.ValuesAt);
        return point;
    }

    /// <summary>Rounded up, since 0 means never to most devices.</summary>
    private static Point NextTimer(Point timer, Round round) =>
        Put(timer, timer.ToBits(Real.Clamp(-Real.Floor(1e-9 - (round.ValidForS / timer.Scale)), 1, Point.Highest(timer.Type) - 1)), round);

    private FixedWrite? Fixed(FixedWrite[] list, Round round)
    {
        if (item >= list.Length)
        {
            item = 0;
            return null;
        }

        Array.Copy(list[item].Registers, 0, round.Request.Bytes, Request.ValuesAt, list[item].Registers.Length);
        return list[item];
    }

    private Point NextBeat(Point heartbeat, Round round)
    {
        // An even period, so that a coil changes at the turn too.
        int next = beat = (beat % 30_000) + 1;
        return Put(heartbeat, heartbeat.Table == Stretch.Coil ? next & 1 : heartbeat.Type == Point.F32 ? heartbeat.ToBits(next) : next, round);
    }

    private Point? NextSetpoint(WritePoints points, Device device, Round round)
    {
        if (points.Setpoint is not Point point)
        {
            return null;
        }

        DeviceReader reader = device.Reader;
        double factor = reader.Map.Has(Quantity.SetpointExponent) ? ReadPoint.Factor(reader.Values[Quantity.SetpointExponent]) : 1;
        double raw = Raw(points, setpointKw, ratingKw) / factor;
        if (factor == ReadPoint.NoValue || !point.Fits(raw))
        {
            if ((trouble ??= new Trouble()).IsNews(Trouble.OutOfRange, round.NowMs))
            {
                Trouble.Log(device.Key, "the setpoint does not fit " + point.ToString() + " with the device's scale factor, and is not written", round);
            }

            // Nothing may enable or vouch for the old one.
            stage = Heartbeat;
            return null;
        }

        if (points.WearIntervalMs > 0 && !(wear ??= new Wear()).Admits(points, point.ToBits(raw), setpointKw, round.NowMs))
        {
            // What would enable it may wear too.
            stage = Enable;
            return null;
        }

        return Put(point, point.ToBits(raw), round);
    }

    /// <summary>Spares a setpoint that is kept in flash. A write that went unanswered may have been done, so it counts.</summary>
    private sealed class Wear
    {
        private long triedMs = Inbox.Never;
        private long bits;
        private double kw;
        private bool isKnown;

        public bool Admits(WritePoints points, long newBits, double newKw, long nowMs)
        {
            if (nowMs - triedMs < points.WearIntervalMs || (isKnown && (newBits == bits || Real.Abs(newKw - kw) < points.WearChangeKw)))
            {
                return false;
            }

            triedMs = nowMs;
            bits = newBits;
            kw = newKw;
            isKnown = false;
            return true;
        }

        public void Confirm(bool wasSetpoint) => isKnown |= wasSetpoint;

        /// <summary>Lets a write that the device did not understand be made again at once.</summary>
        public void Allow(bool wasSetpoint) => triedMs = wasSetpoint ? Inbox.Never : triedMs;

        public void Forget() => isKnown = false;
    }
}
