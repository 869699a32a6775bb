using Ceibo.Config;

namespace Ceibo.Simulation;

/// <summary>What runs on a rig's board before the gateway and beside it.</summary>
internal interface IRigFirmware
{
    /// <summary>Called at each step until it returns true, which lets the gateway start.</summary>
    bool Load();

    void Attach(Gateway gateway, ConfigStore config);

    void Poll();

    void PowerOff();
}
