using Basepoint.Formats;
using Basepoint.Model;
using nanoFramework.TestFramework;

namespace Basepoint.DeviceTests;

[TestClass]
public static class TextTests
{
    [TestMethod]
    public static void Rounded_WhereTheDevicesOwnFormattingFails_IsRight()
    {
        Assert.AreEqual("100", NumberText.Rounded(99.9999996));
        Assert.AreEqual("0", NumberText.Rounded(-0.0000004));
        Assert.AreEqual("-0.0004", NumberText.Rounded(-0.0004));
        Assert.AreEqual("166.666667", NumberText.Rounded(500.0 / 3));
        Assert.AreEqual("123456789.5", NumberText.Rounded(123456789.5));
    }

    [TestMethod]
    public static void Numbers_WrittenAndReadAgain_AreTheSame()
    {
        foreach (double number in new[] { 0.1, 160.1, -0.0003908, 1.0 / 3, 121412.53551884394, 9007199254740993, 1e-300, double.MaxValue })
        {
            Assert.IsTrue(NumberText.TryParse(NumberText.Format(number), out double back));
            Expect.Near(number, back, 0);
        }
    }

    [TestMethod]
    public static void TryParse_WhatStrtodWouldTake_IsRefused()
    {
        foreach (string text in new[] { "nan", "inf", "0x10", "1e999", "12abc", "1,5", "" })
        {
            Assert.IsFalse(NumberText.TryParse(text, out _), text);
        }
    }

    [TestMethod]
    public static void Case_WrittenAndReadAgain_KeepsItsFigures()
    {
        Fleet fleet = CaseReader.Read(CaseWriter.Write(Fleets.Read(Fleets.Gaing6), indented: false));

        Assert.AreEqual("G6", fleet.UnitId(5));
        Expect.Near(4675.2, fleet.FuelCost(0, 440), 1e-9);
        Expect.Near(0.56 + (100 * -0.0003908) + (100 * 100 * 0.000017), fleet.LossMw([100, 0, 0, 0, 0, 0]), 1e-14);
    }

    [TestMethod]
    public static void Case_WithANameBeyondAscii_KeepsItsBytes()
    {
        Fleet fleet = Fleets.Read("""
            {"format":1,"name":"K\u00f6ln \u767a\u96fb \ud83d\udd0c","units":[{"id":"A","minMw":0,"maxMw":1,"fuels":[{"fromMw":0,"toMw":1,"cost":{}}]}]}
            """);

        byte[] expected = [0x4B, 0xC3, 0xB6, 0x6C, 0x6E, 0x20, 0xE7, 0x99, 0xBA, 0xE9, 0x9B, 0xBB, 0x20, 0xF0, 0x9F, 0x94, 0x8C];
        byte[] actual = Utf8.Encode(fleet.Name);
        Assert.AreEqual(expected.Length, actual.Length);
        for (int index = 0; index < expected.Length; index++)
        {
            Assert.AreEqual(expected[index], actual[index]);
        }
    }

    [TestMethod]
    public static void Case_WithAnUnknownKey_IsRefusedWithItsPlace()
    {
        string? message = null;
        try
        {
            Fleets.Read(Fleets.Pair("\n\"initalMw\":50,"));
        }
        catch (CaseFormatException fault)
        {
            message = fault.Message;
        }

        Expect.Holds("line 2", message);
        Expect.Holds("initialMw", message);
    }
}
