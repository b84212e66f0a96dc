using Basepoint.Formats;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>The keys of nf.config that let the controller onto its network and its broker, as a setup command names them.</summary>
internal static class AccessKeys
{
    public static Assignments Of(PlantConfig config)
    {
        var keys = new Assignments();
        keys.Set(SetupReader.WifiSsid, config.WifiSsid, 0);
        keys.Set(SetupReader.WifiPassword, config.WifiPassword, 0);
        keys.Set(SetupReader.BrokerUser, config.Broker.User, 0);
        keys.Set(SetupReader.BrokerPassword, config.Broker.Password, 0);
        return keys;
    }

    /// <summary>Puts the keys where the host reads them at its next try.</summary>
    public static void Apply(Assignments keys, PlantConfig config)
    {
        for (Assignment? entry = keys.First; entry != null; entry = entry.Next)
        {
            switch (entry.Key)
            {
                case SetupReader.WifiSsid: config.WifiSsid = entry.Value; break;
                case SetupReader.WifiPassword: config.WifiPassword = entry.Value; break;
                case SetupReader.BrokerUser: config.Broker.User = entry.Value; break;
                case SetupReader.BrokerPassword: config.Broker.Password = entry.Value; break;
            }
        }
    }

    public static bool HasWifi(Assignments keys) => keys.Find(SetupReader.WifiSsid) != null || keys.Find(SetupReader.WifiPassword) != null;
}
