using Ceibo.Config;

namespace Ceibo.Delivery
{
    /// <summary>Puts a change of the config into effect while the gateway runs.</summary>
    internal interface ILiveChanges
    {
        /// <summary>Stores the change and applies it. If it cannot be stored, this throws and nothing has changed.</summary>
        void Adopt(LiveChange change, byte[] slotFile);
    }
}
