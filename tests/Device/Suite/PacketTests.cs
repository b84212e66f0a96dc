using Basepoint.Firmware;
using Basepoint.Formats;
using nanoFramework.TestFramework;

namespace Basepoint.DeviceTests;

/// <summary>What spares the heap between the socket and the MQTT client.</summary>
[TestClass]
public static class PacketTests
{
    private const int Limit = 2048;

    [TestMethod]
    public static void Gate_UpToItsLimit_PassesEachPacketAsItCame()
    {
        var gate = new FakeGate(Limit);
        foreach (int length in new[] { 3, 127, 128, PacketGate.KeptBytes, PacketGate.KeptBytes + 1, 1025, Limit })
        {
            // PINGRESP has no body.
            gate.Arrive([0xD0, 0]);
            gate.Arrive("t", "", length - 3);

            Assert.AreEqual(0, gate.ReadBody()!.Length);
            byte[] payload = gate.ReadPayload();
            Assert.AreEqual(Text(FakeGate.Padded("", length - 3)), Text(payload));
            Assert.IsFalse(PacketGate.WasCut(payload));
            gate.NoteDelivered();
        }

        Assert.AreEqual(0, gate.Pauses);
        Assert.IsNull(gate.ReadBody());
    }

    [TestMethod]
    public static void Gate_BeyondItsLimit_KeepsTheStartAndStaysInStep()
    {
        var gate = new FakeGate(Limit);
        gate.Arrive("t", "start", 20_000);
        gate.Arrive("t", "next", 0);

        byte[] cut = gate.ReadPayload();

        Assert.IsTrue(PacketGate.WasCut(cut));
        Assert.IsTrue(Text(cut).StartsWith(Text(FakeGate.Padded("start", 400))));
        Assert.AreEqual("next", Text(gate.ReadPayload()));
    }

    [TestMethod]
    public static void Gate_ForStates_AbridgesOnlyTheControllersOwn()
    {
        const string Own = "{\"bootId\":12,\"cycle\":345,";
        var gate = new FakeGate(Limit);
        gate.NoteOwnState("p/state", FakeGate.Padded("{\"bootId\":12,\"cycle\":1,", 1000));
        gate.Arrive("p/state", Own, 1000);
        gate.Arrive("p/state", "{\"bootId\":123,\"cycle\":45,", 1000);

        string echo = Text(gate.ReadPayload());

        Assert.IsTrue(echo.StartsWith(Own) && echo.Length < 64, echo);
        Assert.AreEqual(Own.Length + 1000, gate.ReadPayload().Length);
    }

    [TestMethod]
    public static void Gate_WithMessagesUndelivered_HoldsTheNextBackButNotForEver()
    {
        var gate = new FakeGate(Limit);
        for (int count = 0; count < PacketGate.MostUndelivered; count++)
        {
            gate.Arrive("t", "1", 0);
            gate.ReadPayload();
        }

        Assert.AreEqual(0, gate.Pauses);
        gate.Arrive("t", "2", 0);

        Assert.AreEqual("2", Text(gate.ReadPayload()));
        Assert.IsTrue(gate.Pauses > 0);
    }

    [TestMethod]
    public static void Gate_WhileHeld_DelaysAMessageButNoOtherPacket()
    {
        var gate = new FakeGate(Limit) { IsHeld = true };
        gate.Arrive([0xD0, 0]);
        gate.Arrive("t", "1", 0);

        gate.ReadBody();
        Assert.AreEqual(0, gate.Pauses);

        Assert.AreEqual("1", Text(gate.ReadPayload()));
        Assert.IsTrue(gate.Pauses > 0);
    }

    [TestMethod]
    public static void Post_AmongOtherPackets_SendsWhatTheClientWouldHave()
    {
        JsonWriter sent = new(64), wanted = new(64);
        var post = new ParcelPost(bytes =>
        {
            sent.Raw(bytes);
            return bytes.Length;
        });
        string longTopic = Text(FakeGate.Padded("", 130));
        byte[] first = FakeGate.Padded("1", 600), second = FakeGate.Padded("2", 17_000);

        // A PUBACK whose id ends as a ticket does.
        byte[] ack = [0x40, 2, 0, 0xFF];
        foreach (byte[] packet in new[] { FakeGate.Packet("t", post.Consign(first)), ack, FakeGate.Packet(longTopic, post.Consign(second)) })
        {
            post.Send(packet);
        }

        wanted.Raw(FakeGate.Packet("t", first));
        wanted.Raw(ack);
        wanted.Raw(FakeGate.Packet(longTopic, second));
        Assert.AreEqual(wanted.Length, sent.Length);
        Assert.AreEqual(Runtime.Checksum.Of(wanted.Bytes, 0, wanted.Length), Runtime.Checksum.Of(sent.Bytes, 0, sent.Length));
    }

    private static string Text(byte[] bytes) => Utf8.Decode(bytes, 0, bytes.Length);
}
