using System;
using Ceibo.Config;
using Ceibo.Ports;

namespace Ceibo.Firmware
{
    /// <summary>What runs beside the gateway under the loader. The single image has none, and so pays no memory for it.</summary>
    internal interface IFirmwareExtension
    {
        /// <summary>The part of the volume that the gateway must leave to it.</summary>
        int ReservedKb { get; }

        /// <summary>Called once, before the first poll.</summary>
        void Attach(Gateway gateway, GatewayPorts ports, ConfigStore config);

        /// <summary>Called about once a second, between polls of the gateway.</summary>
        void Poll(long nowMs);

        /// <summary>
        /// An exception has escaped the loop. Returns true when the next start will run other code, and so need not wait.
        /// </summary>
        bool NoteCrash(Exception error);
    }
}
