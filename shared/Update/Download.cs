using Ceibo.Json;
using Ceibo.Ports;
using Ceibo.Update.Loading;
using Ceibo.Update.Packages;

namespace Ceibo.Update
{
    /// <summary>
    /// An admitted package on its way into the slot that is not running. The file's length is all the progress that is kept.
    /// </summary>
    internal sealed class Download
    {
        public readonly PackageHeader Header;

        private readonly IFileStore _files;
        private readonly Slot _slot;

        /// <summary>Goes on from where the same package stopped, or else empties the slot.</summary>
        public Download(IFileStore files, Slot running, PackageHeader header)
        {
            _files = files;
            _slot = running.Other;
            Header = header;
            Require(ClearMarkers(files, running));

            PackageHeader stored = PackageHeader.ReadStored(files.Read(_slot.HeaderFile));
            Received = StoredBytes(files, _slot);
            if (stored == null || stored.Id != header.Id || Received > header.ApplicationBytes)
            {
                Received = 0;
                Require(Empty(files, _slot) && files.Write(_slot.HeaderFile, header.Bytes, header.Bytes.Length));
            }
        }

        public int Received { get; private set; }

        public bool IsWhole => Received == Header.ApplicationBytes;

        public int Percent => PercentOf(Received, Header);

        public static int StoredBytes(IFileStore files, Slot slot)
        {
            int length = files.Length(slot.ApplicationFile);
            return length < 0 ? 0 : length;
        }

        public static int PercentOf(int bytes, PackageHeader header) =>
            bytes >= header.ApplicationBytes ? 100 : (int)(100L * bytes / header.ApplicationBytes);

        /// <summary>
        /// Leaves the running slot current, and the other of no concern to the loader. In this order, the loader has something
        /// to start after each step, and never takes the running slot's own old marker for a new trial.
        /// </summary>
        public static bool ClearMarkers(IFileStore files, Slot running)
        {
            string[] names = files.List();
            Slot other = running.Other;
            return names != null
                && Delete(files, names, running.TrialFile, other.TrialFile)
                && (Slot.Current(names).IsSecond == running.IsSecond || running.MakeCurrent(files))
                && Delete(files, names, running.PreviousFile, other.PreviousFile)
                && Delete(files, names, running.FailureFile, other.FailureFile);
        }

        public static bool Empty(IFileStore files, Slot slot) => files.Delete(slot.HeaderFile) && files.Delete(slot.ApplicationFile);

        public void Add(byte[] piece)
        {
            if (piece.Length == 0 || piece.Length > Header.ApplicationBytes - Received)
            {
                throw new BadInputException("The piece is empty, or reaches past the end of the package.");
            }

            string name = _slot.ApplicationFile;
            Require(Received == 0 ? _files.Write(name, piece, piece.Length) : _files.Append(name, piece, piece.Length));
            Received += piece.Length;
        }

        /// <summary>Reads back what the flash holds, and if it is right, has the loader try it at the next start.</summary>
        public void MarkForTrial()
        {
            if (_slot.ReadApplication(_files) == null)
            {
                Received = 0;
                Empty(_files, _slot);
                throw new BadInputException("The application does not match its tag: it was altered or damaged. It has been discarded.");
            }

            if (!Slot.Mark(_files, _slot.TrialFile))
            {
                // A write that reports failure may still have left the file.
                _files.Delete(_slot.TrialFile);
                Require(false);
            }
        }

        private static bool Delete(IFileStore files, string[] names, string first, string second) =>
            (!Slot.Lists(names, first) || files.Delete(first)) && (!Slot.Lists(names, second) || files.Delete(second));

        private static void Require(bool isStored)
        {
            if (!isStored)
            {
                throw new BadInputException("The update could not be stored. Flash is full or failing.");
            }
        }
    }
}
