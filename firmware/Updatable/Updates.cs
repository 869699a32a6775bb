using System;
using System.Reflection;
using Ceibo.Config;
using Ceibo.Firmware;
using Ceibo.Ports;
using Ceibo.Update;
using Ceibo.Update.Loading;
using Ceibo.Update.Packages;

namespace Ceibo.Updatable
{
    /// <summary>Puts the <see cref="UpdateStage"/> beside the gateway, and tells it what is on this board.</summary>
    internal sealed class Updates : IFirmwareExtension, ILibraries
    {
        private readonly Slot _slot;
        private readonly bool _isTrial;
        private UpdateStage _stage;

        public Updates(Slot slot, bool isTrial)
        {
            _slot = slot;
            _isTrial = isTrial;
        }

        public int ReservedKb => 2 * PackageHeader.SlotKb;

        public void Attach(Gateway gateway, GatewayPorts ports, ConfigStore config)
        {
            var version = new ReleaseNumber(typeof(GatewayPorts).Assembly.GetName().Version);
            var installation = new Installation { Slot = _slot, IsTrial = _isTrial, Version = version, Libraries = this };
            _stage = new UpdateStage(installation, ports, config, gateway.Delivery, () => gateway.IsRadioReady);
        }

        public void Poll(long nowMs) => _stage.Poll(nowMs);

        public bool NoteCrash(Exception error)
        {
            bool isOnTrial = _stage == null ? _isTrial : _stage.IsOnTrial;
            if (isOnTrial)
            {
                _slot.Fail(new FlashFiles(), FailureReason.Crashed + " " + error.GetType().Name);
            }

            return isOnTrial;
        }

        public string VersionOf(string name)
        {
            try
            {
                // Given a name, this only finds an assembly that is there already.
                return Assembly.Load(name).GetName().Version.ToString();
            }
            catch (Exception)
            {
                return null;
            }
        }
    }
}
