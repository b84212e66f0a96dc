using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.DeviceTests;

/// <summary>The suite's cases. They are literals, because the interpreter on a desktop has no files.</summary>
internal static class Fleets
{
    public const double Gaing6Optimum = 15449.899525;
    public const double Sinha13Optimum = 17963.829201;

    /// <summary>Zones, ramps and losses. Z.-L. Gaing, IEEE Trans. Power Systems 18(3), 2003.</summary>
    public const string Gaing6 = """
        {"format":1,"name":"gaing-6","demandMw":1263,"units":[
        {"id":"G1","minMw":100,"maxMw":500,"initialMw":440,"rampUpMwPerH":80,"rampDownMwPerH":120,"zonesMw":[[210,240],[350,380]],
        "fuels":[{"fromMw":100,"toMw":500,"cost":{"c0":240,"c1":7,"c2":0.007}}]},
        {"id":"G2","minMw":50,"maxMw":200,"initialMw":170,"rampUpMwPerH":50,"rampDownMwPerH":90,"zonesMw":[[90,110],[140,160]],
        "fuels":[{"fromMw":50,"toMw":200,"cost":{"c0":200,"c1":10,"c2":0.0095}}]},
        {"id":"G3","minMw":80,"maxMw":300,"initialMw":200,"rampUpMwPerH":65,"rampDownMwPerH":100,"zonesMw":[[150,170],[210,240]],
        "fuels":[{"fromMw":80,"toMw":300,"cost":{"c0":220,"c1":8.5,"c2":0.009}}]},
        {"id":"G4","minMw":50,"maxMw":150,"initialMw":150,"rampUpMwPerH":50,"rampDownMwPerH":90,"zonesMw":[[80,90],[110,120]],
        "fuels":[{"fromMw":50,"toMw":150,"cost":{"c0":200,"c1":11,"c2":0.009}}]},
        {"id":"G5","minMw":50,"maxMw":200,"initialMw":190,"rampUpMwPerH":50,"rampDownMwPerH":90,"zonesMw":[[90,110],[140,150]],
        "fuels":[{"fromMw":50,"toMw":200,"cost":{"c0":220,"c1":10.5,"c2":0.008}}]},
        {"id":"G6","minMw":50,"maxMw":120,"initialMw":110,"rampUpMwPerH":50,"rampDownMwPerH":90,"zonesMw":[[75,85],[100,105]],
        "fuels":[{"fromMw":50,"toMw":120,"cost":{"c0":190,"c1":12,"c2":0.0075}}]}],"losses":{"b":[
        [0.000017,0.000012,0.000007,-0.000001,-0.000005,-0.000002],[0.000012,0.000014,0.000009,0.000001,-0.000006,-0.000001],
        [0.000007,0.000009,0.000031,0,-0.00001,-0.000006],[-0.000001,0.000001,0,0.000024,-0.000006,-0.000008],
        [-0.000005,-0.000006,-0.00001,-0.000006,0.000129,-0.000002],[-0.000002,-0.000001,-0.000006,-0.000008,-0.000002,0.00015]],
        "b0":[-0.0003908,-0.0001297,0.0007047,0.0000591,0.0002161,-0.0006635],"b00":0.56}}
        """;

    /// <summary>Valve points. N. Sinha, R. Chakrabarti and P. K. Chattopadhyay, IEEE Trans. Evolutionary Computation 7(1), 2003.</summary>
    public const string Sinha13 = """
        {"format":1,"name":"sinha-13","demandMw":1800,"units":[
        {"id":"G1","minMw":0,"maxMw":680,"fuels":[{"fromMw":0,"toMw":680,"cost":{"c0":550,"c1":8.1,"c2":0.00028,"valveAmplitude":300,"valveFrequency":0.035}}]},
        {"id":"G2","minMw":0,"maxMw":360,"fuels":[{"fromMw":0,"toMw":360,"cost":{"c0":309,"c1":8.1,"c2":0.00056,"valveAmplitude":200,"valveFrequency":0.042}}]},
        {"id":"G3","minMw":0,"maxMw":360,"fuels":[{"fromMw":0,"toMw":360,"cost":{"c0":307,"c1":8.1,"c2":0.00056,"valveAmplitude":200,"valveFrequency":0.042}}]},
        {"id":"G4","minMw":60,"maxMw":180,"fuels":[{"fromMw":60,"toMw":180,"cost":{"c0":240,"c1":7.74,"c2":0.00324,"valveAmplitude":150,"valveFrequency":0.063}}]},
        {"id":"G5","minMw":60,"maxMw":180,"fuels":[{"fromMw":60,"toMw":180,"cost":{"c0":240,"c1":7.74,"c2":0.00324,"valveAmplitude":150,"valveFrequency":0.063}}]},
        {"id":"G6","minMw":60,"maxMw":180,"fuels":[{"fromMw":60,"toMw":180,"cost":{"c0":240,"c1":7.74,"c2":0.00324,"valveAmplitude":150,"valveFrequency":0.063}}]},
        {"id":"G7","minMw":60,"maxMw":180,"fuels":[{"fromMw":60,"toMw":180,"cost":{"c0":240,"c1":7.74,"c2":0.00324,"valveAmplitude":150,"valveFrequency":0.063}}]},
        {"id":"G8","minMw":60,"maxMw":180,"fuels":[{"fromMw":60,"toMw":180,"cost":{"c0":240,"c1":7.74,"c2":0.00324,"valveAmplitude":150,"valveFrequency":0.063}}]},
        {"id":"G9","minMw":60,"maxMw":180,"fuels":[{"fromMw":60,"toMw":180,"cost":{"c0":240,"c1":7.74,"c2":0.00324,"valveAmplitude":150,"valveFrequency":0.063}}]},
        {"id":"G10","minMw":40,"maxMw":120,"fuels":[{"fromMw":40,"toMw":120,"cost":{"c0":126,"c1":8.6,"c2":0.00284,"valveAmplitude":100,"valveFrequency":0.084}}]},
        {"id":"G11","minMw":40,"maxMw":120,"fuels":[{"fromMw":40,"toMw":120,"cost":{"c0":126,"c1":8.6,"c2":0.00284,"valveAmplitude":100,"valveFrequency":0.084}}]},
        {"id":"G12","minMw":55,"maxMw":120,"fuels":[{"fromMw":55,"toMw":120,"cost":{"c0":126,"c1":8.6,"c2":0.00284,"valveAmplitude":100,"valveFrequency":0.084}}]},
        {"id":"G13","minMw":55,"maxMw":120,"fuels":[{"fromMw":55,"toMw":120,"cost":{"c0":126,"c1":8.6,"c2":0.00284,"valveAmplitude":100,"valveFrequency":0.084}}]}
        ]}
        """;

    /// <summary>Units A and B, whose best split of 200 MW is 166.667 and 33.333. Each more field of A ends with a comma.</summary>
    public static string Pair(string moreOfA) =>
        """{"format":1,"name":"pair","units":[{""" + moreOfA + """
        "id":"A","minMw":20,"maxMw":200,"fuels":[{"fromMw":20,"toMw":200,"cost":{"c0":100,"c1":10,"c2":0.01}}]},
        {"id":"B","minMw":10,"maxMw":100,"fuels":[{"fromMw":10,"toMw":100,"cost":{"c0":50,"c1":12,"c2":0.02}}]}]}
        """;

    /// <summary>Units with the same linear cost, named U0, U1 and so on.</summary>
    public static string Linear(int count)
    {
        string units = "";
        for (int unit = 0; unit < count; unit++)
        {
            units += (unit > 0 ? "," : "") + "{\"id\":\"U" + unit.ToString() + """
                ","minMw":0,"maxMw":100,"fuels":[{"fromMw":0,"toMw":100,"cost":{"c1":10}}]}
                """;
        }

        return """{"format":1,"name":"linear","units":[""" + units + "]}";
    }

    public static Fleet Read(string text) => CaseReader.Read(Utf8.Encode(text));
}
