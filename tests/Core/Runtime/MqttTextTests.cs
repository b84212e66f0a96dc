using System.Text;
using Basepoint.Model;
using Basepoint.Runtime;

namespace Basepoint.Tests.Runtime;

/// <summary>Text that would make a broker drop the controller never reaches it.</summary>
public class MqttTextTests
{
    [Fact]
    public void IsMqttText_EveryCodePoint_RefusesControlsSurrogatesAndTheSixtySixNonCharacters()
    {
        static string Between(int point) => "a" + (Rune.IsValid(point) ? char.ConvertFromUtf32(point) : ((char)point).ToString()) + "z";
        IEnumerable<int> endsOfPlanes = Enumerable.Range(0, 17).SelectMany(plane => new[] { (plane << 16) + 0xFFFE, (plane << 16) + 0xFFFF });
        int[] forbidden = [.. Enumerable.Range(0, 32), .. Enumerable.Range(0x7F, 33), .. Enumerable.Range(0xD800, 2048), .. Enumerable.Range(0xFDD0, 32), .. endsOfPlanes];

        Assert.Equal(forbidden, Enumerable.Range(0, 0x110000).Where(point => !FleetRules.IsMqttText(Between(point))));
        Assert.False(FleetRules.IsMqttText("a" + (char)0xD83D));
    }

    [Theory]
    [InlineData("plant")]
    [InlineData("topicPrefix")]
    [InlineData("demand.topic")]
    [InlineData("unit.A.topic")]
    [InlineData("broker.user")]
    [InlineData("broker.clientId")]
    public void Config_NonCharacter_IsRefusedWithItsKey(string key)
    {
        Assert.Contains($"line 1: {key} ", Refusal($"{key} = a\U0001FFFE"), StringComparison.Ordinal);
    }

    [Fact]
    public void Config_TopicTooLongOrDeep_IsRefused()
    {
        Assert.Contains("longer than a broker allows", Refusal("topicPrefix = " + string.Join('/', Enumerable.Repeat("a", 198))), StringComparison.Ordinal);
        Assert.Contains("longer than", Refusal("demand.topic = " + new string('€', 22_000)), StringComparison.Ordinal);
    }

    [Fact]
    public void Command_FleetWithANonCharacter_IsRefused()
    {
        var site = new Site();
        site.Run();

        Assert.Contains("MQTT forbids", site.Refuse($$"""{"id":"c1","fleet":{{Site.Fleet(idOfB: @"B\ud83f\udffe")}}}"""), StringComparison.Ordinal);
    }

    [Fact]
    public void Start_StoreThatHoldsANonCharacter_KeepsItsFleetAndSettingsUnderALegalId()
    {
        const string Legal = "B\U0001FFFC";
        var earlier = new Site();
        FakeStore store = earlier.Run().Store;
        earlier.Accept($$"""{"id":"c1","fleet":{{Site.Fleet(idOfB: Legal)}}}""");
        earlier.Accept($$$"""{"id":"c2","unit":"{{{Legal}}}","set":{"mode":"manual","mw":40}}""");
        foreach ((string name, byte[] record) in store.Records.ToArray())
        {
            byte[] text = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(record[Records.HeaderBytes..]).Replace(Legal, "B\U0001FFFE", StringComparison.Ordinal));
            store.Records[name] = [.. Encoding.UTF8.GetBytes(Checksum.Text(Checksum.Of(text, 0, text.Length)) + "\n"), .. text];
            Assert.NotEqual(name.StartsWith("fleet", StringComparison.Ordinal) ? record : [], store.Records[name]);
        }

        var site = new Site();
        site.Run(store: store);

        Assert.Equal("manual", site.Unit(Legal).GetProperty("state").GetString());
        site.Accept($$"""{"id":"c3","fleet":{{Site.Fleet()}}}""");
    }

    private static string Refusal(string line) => Assert.Throws<ConfigException>(() => PlantConfig.Read(Encoding.UTF8.GetBytes(line), "nf.config")).Message;
}
