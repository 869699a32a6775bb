using Ceibo.Common;
using Ceibo.Desktop.Hosting;

namespace Ceibo.RadioSetup;

/// <summary>Shows or sets up the radio on a line. Its flash is written only once every value has been read back.</summary>
internal sealed class RadioBench(BenchLine line, TextWriter output, TextWriter progress)
{
    private static readonly (string Command, string Meaning)[] Shown =
    [
        ("NI", "Name"), ("ID", "PAN id; 0 is any"), ("OP", "PAN id in use"), ("CH", "Channel in use"), ("AI", "0 once it is in a network"),
        ("EE", "1 when encrypted"), ("NJ", "Seconds open to joins; FF is always"),
        ("NW", "Minutes between checks for the coordinator; 0 is never"),
        ("DO", "Options; with bit 7 it looks for a new coordinator"),
        ("SM", "Sleep mode"),
        ("IR", "Milliseconds between samples"),
        ("D0", "Pin 0: 1 button, 2 analog, 3 digital"), ("D1", "Pin 1"), ("D2", "Pin 2"), ("D3", "Pin 3"), ("D4", "Pin 4"),
        ("IC", "Pins sampled on change"),
    ];

    private readonly RadioFinder finder = new(line, progress);

    /// <summary>Whether to go on with a coordinator that runs some other encrypted network.</summary>
    public bool Force { get; init; }

    public bool DryRun { get; init; }

    public void Show()
    {
        var session = finder.Find();
        output.WriteLine(new RadioIdentity(session));
        PrintTable(
            ["AT", "Value (hex)", "Meaning"], Shown.Select(row => new[] { row.Command, session.Query(row.Command) ?? "-", row.Meaning }));
        session.Leave();
    }

    public void SetUp(ProfileRequest request, NetworkFile network)
    {
        var session = finder.Find();
        var radio = new RadioIdentity(session);
        output.WriteLine(radio);
        var settings = request.Settings(radio, network);
        List<Setting> changes;
        try
        {
            radio.RequireFirmwareFor(request.Profile);
            ProtectRunningNetwork(session, radio, request.Profile, network, settings);
            changes = Compare(session, settings);
            if (network.IsNew && !DryRun)
            {
                // Before the radio gets the key, so that no radio ever holds one that is recorded nowhere.
                network.SaveNew();
                output.WriteLine(
                    $"Wrote the new network's id and key to {network.Path}. Every node needs this file: keep it private, and back it up.");
            }
        }
        catch (Exception error) when (error is FailureException or InputException)
        {
            session.Leave();
            throw;
        }

        request.Shortcomings(radio).ToList().ForEach(output.WriteLine);
        if (DryRun)
        {
            session.Leave();
            output.WriteLine($"Dry run: nothing was changed{(network.IsNew ? $", and {network.Path} was not written" : "")}.");
            return;
        }

        Write(session, changes, settings);
        if (request.Profile == Profile.Coordinator)
        {
            ConfirmCoordinator(settings);
        }

        output.WriteLine(
            $"{radio.Address} is set up as a {request.Profile.Name}. "
                + "Every setting but the key, which a radio never shows, was read back and saved.");
        if (request.Profile != Profile.Coordinator)
        {
            output.WriteLine("The mesh is closed to new nodes. When this one is switched on, hold the gateway's button for ten seconds, "
                + "or send it a permit-join request.");
        }
    }

    private static string? FirstDifference(AtSession session, List<Setting> settings) => settings
        .Where(setting => !setting.IsSecret)
        .Select(
            setting => session.Query(setting.Command) is var value && value != setting.Value
                ? $"{setting.Command} reads back as {value ?? "an error"}, not {setting.Value}"
                : null)
        .FirstOrDefault(difference => difference is not null);

    private static void Write(AtSession session, List<Setting> changes, List<Setting> settings)
    {
        var problem = changes.Find(setting => !session.Run(setting.Command, setting.Value)) is { } refused
            ? $"The radio refuses {refused}"
            : FirstDifference(session, settings) ?? (session.Run("WR") ? null : "The radio cannot write its flash");
        if (problem is not null)
        {
            // Leaving in any other way would apply half a profile.
            session.Run("FR");
            throw new FailureException(
                $"{TerminalText.Clean(problem)}. The radio has been restarted with the settings that it had. "
                    + "Its firmware may need an update.");
        }

        session.Apply();
    }

    // A coordinator that gets another id, stack profile or security setting, or loses its channel, starts a new network.
    private static bool FitsRunningNetwork(AtSession session, NetworkFile network, List<Setting> settings)
    {
        var channel = RadioIdentity.Number(session.Query("CH"));
        return channel is 0 or (>= ProfileRequest.FirstChannel and <= ProfileRequest.LastChannel)
            && (channel == 0 || channel == (network.Channel ?? channel))
            && FirstDifference(session, settings.FindAll(setting => setting.Command is "ID" or "ZS" or "EO")) is null;
    }

    private void ProtectRunningNetwork(AtSession session, RadioIdentity radio, Profile profile, NetworkFile network, List<Setting> settings)
    {
        if (Force || !radio.IsCoordinator || session.Query("EE") != "1")
        {
            if (profile == Profile.Coordinator && !network.IsNew)
            {
                output.WriteLine(
                    $"Routers that joined another coordinator with {network.Path} move to this one once that one has been off for 15 "
                        + "minutes "
                    + "and the gateway holds the mesh open. Series 2 routers do not: see hardware/radios.md.");
            }

            return;
        }

        if (profile != Profile.Coordinator || !FitsRunningNetwork(session, network, settings))
        {
            throw new FailureException(
                "This radio is the coordinator of an encrypted network, whose nodes it would leave behind. If ceibo set that network up, "
                    + "keep it with the coordinator profile and its file as --network. To give it up, add --force.");
        }

        // The key cannot be compared, and one that differed would end the network.
        settings.RemoveAll(setting => setting.Command == Setting.KeyCommand);
        output.WriteLine("It already runs this network, and keeps the key that it has.");
    }

    /// <summary>Prints the profile beside the radio's values, and returns the settings that must be sent.</summary>
    private List<Setting> Compare(AtSession session, List<Setting> settings)
    {
        var rows = settings.ConvertAll(setting => (Setting: setting, Now: setting.IsSecret ? "?" : session.Query(setting.Command) ?? "-"));
        PrintTable(
            ["AT", "Now", "New", "Purpose"],
            rows.Select(row =>
                new[] { row.Setting.Command, row.Now, row.Now == row.Setting.Value ? "" : row.Setting.Shown, row.Setting.Purpose }));
        return [.. rows.Where(row => row.Now != row.Setting.Value).Select(row => row.Setting)];
    }

    // The gateway must reach it at its new speed, so that is tried here, while it is still on the desk.
    private void ConfirmCoordinator(List<Setting> settings)
    {
        var session = finder.FindAtGatewaySpeed()
            ?? throw new FailureException(
                $"The settings were saved, but the radio does not answer at {RadioFinder.GatewayBaud} baud. "
                    + "Unplug it, plug it in and run the command again.");
        if (FirstDifference(session, settings) is { } difference)
        {
            throw new FailureException($"The settings were saved, but now {TerminalText.Clean(difference)}. Run the command again.");
        }
    }

    private void PrintTable(string[] headings, IEnumerable<string[]> rows)
    {
        List<string[]> table = [headings, .. rows];
        var widths = headings.Select((_, column) => table.Max(row => row[column].Length)).ToArray();
        foreach (var row in table)
        {
            output.WriteLine(
                TerminalText.Clean($"  {string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column])))}".TrimEnd()));
        }
    }
}
