using System;
using Basepoint.Firmware;
using Basepoint.Formats;
using Basepoint.Runtime;
using nanoFramework.TestFramework;

namespace Basepoint.DeviceTests;

/// <summary>What the firmware puts between the controller and the board's network libraries.</summary>
[TestClass]
public static class LinkTests
{
    [TestMethod]
    public static void TryPublish_FromAReusedBuffer_SendsACopy()
    {
        var board = new FakeBoard("", "");
        BackgroundLink link = Opening(board);
        byte[] buffer = Utf8.Encode("150 and more");
        Assert.IsFalse(link.TryPublish("t", buffer, 3, false, false));

        board.RunBackground();
        Assert.IsTrue(link.TryPublish("t", buffer, 3, false, false));
        buffer[0] = (byte)'9';

        Assert.AreEqual("150", board.Session!.LastText);
    }

    [TestMethod]
    public static void TryPublish_MoreThanTheHeapCanCopy_DropsTheMessageButNotTheLink()
    {
        var board = new FakeBoard("", "");
        BackgroundLink link = Opening(board);
        board.RunBackground();

        Assert.IsTrue(link.TryPublish("p/fleet", new byte[0], int.MaxValue, false, true));

        Assert.IsNull(board.Session!.LastPayload);
        Expect.Holds("p/fleet", board.LastLine);
    }

    [TestMethod]
    public static void Attempt_GivenUpBeforeTheBrokerAnswers_IsClosedAndBlocksNoOtherAfterwards()
    {
        var board = new FakeBoard("", "");
        BackgroundLink link = Opening(board);

        link.Close(false);
        Assert.ThrowsException(typeof(InvalidOperationException), () => link.Open("id", "will", "offline", Refuse));
        board.RunBackground();
        board.Session!.Received!("late", null, 0, false);

        Assert.IsFalse(board.Session.IsConnected);
        link.Open("id", "will", "offline", Refuse);
        Assert.IsTrue(link.State == LinkState.Opening);
    }

    [TestMethod]
    public static void Attempt_RefusedByTheBroker_SaysWhy()
    {
        var board = new FakeBoard("", "");
        BackgroundLink link = Opening(board);

        board.Session!.ReturnCode = 5;
        board.RunBackground();

        Assert.IsTrue(link.State == LinkState.Closed);
        Expect.Holds("broker.password", link.Failure);
    }

    [TestMethod]
    public static void Close_UnlessPolite_LeavesTheWillInForce()
    {
        foreach (bool politely in new[] { false, true })
        {
            var board = new FakeBoard("", "");
            BackgroundLink link = Opening(board);
            board.RunBackground();

            link.Close(politely);

            Assert.IsTrue(board.Session!.SentDisconnect == politely && !board.Session.IsConnected);
        }
    }

    [TestMethod]
    public static void SntpAnswer_BeforeAndAfter2036_IsTheRightSecond()
    {
        // 2026-01-01 and 2040-01-01, which is past the wrap.
        Assert.AreEqual(1767225600L, SntpPacket.UnixSeconds(Answer(unchecked((int)0xED003780), stratum: 2), SntpPacket.Bytes, -5));
        Assert.AreEqual(2208988800L, SntpPacket.UnixSeconds(Answer(0x0754FD00, stratum: 2), SntpPacket.Bytes, -5));
    }

    [TestMethod]
    public static void SntpAnswer_ShortUnsynchronisedOrToAnotherRequest_IsIgnored()
    {
        Assert.AreEqual(0L, SntpPacket.UnixSeconds(Answer(1, stratum: 2), 47, -5));
        Assert.AreEqual(0L, SntpPacket.UnixSeconds(Answer(1, stratum: 0), SntpPacket.Bytes, -5));
        Assert.AreEqual(0L, SntpPacket.UnixSeconds(Answer(1, stratum: 2), SntpPacket.Bytes, 6));
    }

    /// <summary>A server's answer to the request with nonce −5.</summary>
    private static byte[] Answer(int ntpSeconds, byte stratum)
    {
        byte[] answer = SntpPacket.Request(ntpSeconds);
        Array.Copy(SntpPacket.Request(-5), 40, answer, 24, 8);
        answer[0] = (4 << 3) | 4;
        answer[1] = stratum;
        return answer;
    }

    private static BackgroundLink Opening(FakeBoard board)
    {
        var link = new BackgroundLink(board);
        link.Open("id", "will", "offline", Refuse);
        return link;
    }

    private static void Refuse(string topic, byte[]? payload, int length, bool retained) => Assert.IsTrue(false, "a message came on " + topic);
}
