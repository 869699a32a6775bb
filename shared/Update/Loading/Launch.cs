using System;
using System.Collections;
using Ceibo.Ports;

namespace Ceibo.Update.Loading
{
    /// <summary>All that the loader decides: which application to start, and when to give up on one that is on trial.</summary>
    internal sealed class Launch
    {
        /// <summary>A version that keeps restarting never reaches a deadline, and one power cut should not condemn it.</summary>
        public const int MaxTrialStarts = 3;

        /// <summary>For a version that hangs and still feeds the watchdog. The largest config may take 15 minutes to read.</summary>
        public const int TrialLimitMs = 30 * 60000;

        /// <summary>The size of an assembly's header, and where that gives the size of the whole.</summary>
        public const int AssemblyHeaderBytes = 124;
        public const int AssemblySizeAt = 100;

        public readonly Slot Slot;
        public readonly bool IsTrial;

        private readonly IFileStore _files;
        private byte[] _application;

        private Launch(IFileStore files, Slot slot, bool isTrial, byte[] application)
        {
            _files = files;
            _application = application;
            Slot = slot;
            IsTrial = isTrial;
        }

        /// <summary>The version on trial, else the current one, else the one before it. Null when none can be read whole.</summary>
        public static Launch Choose(IFileStore files)
        {
            string[] names = files.List() ?? files.List();
            if (names == null)
            {
                return null;
            }

            Slot current = Slot.Current(names);
            Slot other = current.Other;
            bool wantsTrial = Slot.Lists(names, other.TrialFile) && !Slot.Lists(names, other.FailureFile);
            return (wantsTrial ? OpenTrial(files, other) : null)
                ?? Open(files, current, false)
                ?? (Slot.Lists(names, other.PreviousFile) ? Open(files, other, false) : null);
        }

        /// <summary>The assemblies as arrays of bytes, in the order in which to load them. Call it once.</summary>
        public ArrayList TakeAssemblies()
        {
            byte[] all = _application;
            _application = null;
            var assemblies = new ArrayList();
            for (int at = 0; at < all.Length;)
            {
                // The runtime would trust this size, and read past the end of the array.
                int left = all.Length - at;
                int size = left < AssemblyHeaderBytes ? 0 : BitConverter.ToInt32(all, at + AssemblySizeAt);
                if (size < AssemblyHeaderBytes || size > left)
                {
                    throw new ArgumentException("The application is not a series of assemblies.");
                }

                byte[] assembly = new byte[size];
                Array.Copy(all, at, assembly, 0, size);
                assemblies.Add(assembly);
                at += (size + 3) & ~3;
            }

            return assemblies;
        }

        /// <summary>Ends the trial unless the version has been kept meanwhile. Returns true when the next start will try another.</summary>
        public bool GiveUp(string reason)
        {
            string[] names = IsTrial ? _files.List() : null;
            if (!IsTrial || (names != null && Slot.Current(names).IsSecond == Slot.IsSecond))
            {
                return false;
            }

            Slot.Fail(_files, reason);
            return true;
        }

        // The start is counted before any of the new code runs, and a start that cannot be counted is not made.
        private static Launch OpenTrial(IFileStore files, Slot slot)
        {
            int nextStart = files.Length(slot.TrialFile);
            Launch launch = nextStart >= 0 && nextStart <= MaxTrialStarts ? Open(files, slot, true) : null;
            return launch != null && Slot.Mark(files, slot.TrialFile) ? launch : null;
        }

        private static Launch Open(IFileStore files, Slot slot, bool isTrial)
        {
            byte[] application = slot.ReadApplication(files);
            return application == null ? null : new Launch(files, slot, isTrial, application);
        }
    }
}
