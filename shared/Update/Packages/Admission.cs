using Ceibo.Json;
using Ceibo.Ports;

namespace Ceibo.Update.Packages
{
    /// <summary>Decides whether this gateway takes a package, before any of it is written to flash.</summary>
    internal sealed class Admission
    {
        private readonly string _gateway;
        private readonly ReleaseNumber _running;
        private readonly ILibraries _libraries;
        private readonly IFileStore _files;

        public Admission(string gateway, ReleaseNumber running, ILibraries libraries, IFileStore files)
        {
            _gateway = gateway;
            _running = running;
            _libraries = libraries;
            _files = files;
        }

        /// <summary>Returns the header, or throws <see cref="BadInputException"/> with the reason.</summary>
        public PackageHeader Check(byte[] bytes)
        {
            var header = new PackageHeader(bytes);

            // Another gateway's package has another key too, and this is the more useful thing to say of it.
            if (header.Gateway != _gateway)
            {
                throw new BadInputException("The package is meant for another gateway. This one is " + _gateway + ".");
            }

            byte[] key = UpdateKey.Read(_files)
                ?? throw new BadInputException("The gateway cannot read its update key. If this lasts, flash it again by cable.");
            if (!header.IsSignedWith(key))
            {
                throw new BadInputException("The package's tag is wrong: it was altered, or signed with a key that is not this gateway's.");
            }

            if (!header.Version.IsNewerThan(_running))
            {
                throw new BadInputException(
                    "The package holds version " + header.Version.ToString() + ", which is not newer than " + _running.ToString() + ".");
            }

            if (header.ApplicationBytes > PackageHeader.SlotKb * 1024)
            {
                throw new BadInputException("The package is larger than the " + PackageHeader.SlotKb.ToString() + " KB of a slot.");
            }

            foreach (string library in header.Libraries)
            {
                CheckLibrary(library);
            }

            return header;
        }

        // The runtime compares only two parts of a version, and would then fail on whatever member has changed.
        private void CheckLibrary(string wanted)
        {
            string name = wanted.Split(' ')[0];
            string version = _libraries.VersionOf(name);
            if (version == null || name + " " + version != wanted)
            {
                throw new BadInputException(
                    "The package was built for other libraries: it needs " + wanted + ", and the board has " + (version ?? "none")
                        + ". Install this release by cable.");
            }
        }
    }
}
