using Basepoint.Formats;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>
/// Carries out the setup and restart commands. New keys are stored only once the broker has returned a message,
/// so a power cut during their trial brings back the old ones.
/// </summary>
internal sealed class RemoteSetup(PlantConfig config, SetupArchive archive, CommandProcessor processor, Connection connection, Host host)
{
    /// <summary>Long enough for an access point to restart with its new password.</summary>
    public const int WifiTrialMs = 120_000;
    public const int BrokerTrialMs = 20_000;

    /// <summary>The keys to go back to; null unless new ones are on trial.</summary>
    private Assignments? former;
    private long giveUpAtMs;
    private string? failure;

    /// <summary>The setup command that has not been answered yet, or null.</summary>
    public Command? Unanswered { get; private set; }

    public bool WantsRestart { get; private set; }

    /// <summary>True when <see cref="Conclude"/> is due: the trial is decided, and there is a connection to answer on.</summary>
    public bool IsDecided => Unanswered != null && (former == null ? connection.IsUp : connection.IsProven);

    /// <returns>Why the command is refused; null if it is done, or has become <see cref="Unanswered"/>.</returns>
    public string? Take(Command command, long nowMs)
    {
        if (processor.IsRepeat(command, stores: true, out string? reason))
        {
            return reason;
        }

        if (command.Setup != null)
        {
            return Refusal(command.Setup) ?? Begin(command, nowMs);
        }

        // An id that is not stored could restart the controller for ever.
        reason = processor.Remember(command, stores: true);
        WantsRestart = reason == null;
        return reason;
    }

    /// <summary>For a standby, which may be in command by the time that a restart is repeated.</summary>
    public void Overhear(Command command)
    {
        if (command.IsRestart && !processor.IsRepeat(command, stores: false, out _))
        {
            processor.Remember(command, stores: false);
        }
    }

    /// <summary>Goes back to the old keys if the time is up. It needs no network.</summary>
    public void CheckTime(long nowMs)
    {
        if (former != null && nowMs >= giveUpAtMs && !connection.IsUp)
        {
            failure = "the broker was not reached with the new keys, so the old ones are back" + (connection.LastFailure == null ? "" : ": " + connection.LastFailure);
            host.Note("Going back to the old keys");
            SwitchTo(former);
            former = null;
        }
    }

    /// <param name="isInCommand">False if a standby has taken over during the trial.</param>
    /// <returns>Why <see cref="Unanswered"/> has failed, or null.</returns>
    public string? Conclude(bool isInCommand)
    {
        Command command = Unanswered!;
        Unanswered = null;
        if (former == null)
        {
            return failure;
        }

        // The old keys may no longer work, so the new ones stay even if they cannot be stored.
        former = null;
        if (archive.Save() is string fault)
        {
            return "the new keys work, but only until a restart: " + fault;
        }

        // If this fails, a repeat only tries the same keys again.
        processor.Remember(command, isInCommand);
        return null;
    }

    private string? Refusal(Assignments keys) =>
        AccessKeys.HasWifi(keys) && (!host.JoinsWifi || config.UsesEthernet) ? "this controller does not join a Wi-Fi network itself"
        : AccessKeys.HasWifi(keys) && config.WifiSsid == null ? config.FileName + " has no wifi.ssid to go back to"
        : config.Broker.User == null && keys.Find(SetupReader.BrokerPassword) != null && keys.Find(SetupReader.BrokerUser) == null ? "broker.password needs broker.user"
        : null;

    private string? Begin(Command command, long nowMs)
    {
        former = AccessKeys.Of(config);
        Unanswered = command;
        giveUpAtMs = nowMs + (AccessKeys.HasWifi(command.Setup!) ? WifiTrialMs : BrokerTrialMs);
        host.Note("Trying the keys of command " + Spelling.Quote(command.Id!));
        SwitchTo(command.Setup!);
        return null;
    }

    private void SwitchTo(Assignments keys)
    {
        AccessKeys.Apply(keys, config);
        connection.Reopen();
        if (AccessKeys.HasWifi(Unanswered!.Setup!))
        {
            host.WifiKeysChanged();
        }
    }
}
