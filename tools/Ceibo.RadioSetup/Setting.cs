namespace Ceibo.RadioSetup;

/// <summary>One value of a profile, and what it is for.</summary>
internal sealed record Setting(string Command, string Value, string Purpose)
{
    public const string KeyCommand = "KY";
    public const string NetworkKeyCommand = "NK";

    public Setting(string command, int value, string purpose)
        : this(command, $"{value:X}", purpose)
    {
    }

    /// <summary>A key can be neither read from the radio nor shown.</summary>
    public bool IsSecret => Command is KeyCommand or NetworkKeyCommand;

    public string Shown => IsSecret ? "(secret)" : Value;

    public override string ToString() => $"{Command}={Shown}";
}
