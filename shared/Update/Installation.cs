using Ceibo.Update.Loading;
using Ceibo.Update.Packages;

namespace Ceibo.Update
{
    /// <summary>What the loader started, as the host tells it.</summary>
    internal sealed class Installation
    {
        public Slot Slot;
        public bool IsTrial;
        public ReleaseNumber Version;
        public ILibraries Libraries;
    }
}
