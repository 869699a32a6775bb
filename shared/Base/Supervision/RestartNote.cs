using System;
using System.Text;
using Ceibo.Ports;
using Ceibo.Storage;

namespace Ceibo.Supervision
{
    /// <summary>What one boot tells the next about its end. A boot that finds none was cut off.</summary>
    internal sealed class RestartNote
    {
        public string Reason;

        /// <summary>The fingerprint of the last request that ran, or 0, so that a repeated <c>restart</c> does not run again.</summary>
        public int Request;

        private const string Name = "restart";
        private const byte Version = 1;
        private const int ReasonAt = 4;

        /// <summary>Reads the note and removes it. Its <see cref="Reason"/> is null when there was none.</summary>
        public static RestartNote Take(IFileStore files)
        {
            var file = new SlotFile(files, Name, Version);
            byte[] bytes = file.Read();
            if (bytes == null || bytes.Length <= ReasonAt)
            {
                return new RestartNote();
            }

            file.Delete();
            return new RestartNote
            {
                Request = LittleEndian.ReadInt32(bytes, 0),
                Reason = Encoding.UTF8.GetString(bytes, ReasonAt, bytes.Length - ReasonAt),
            };
        }

        public void Leave(IFileStore files)
        {
            byte[] reason = Encoding.UTF8.GetBytes(Reason);
            byte[] bytes = new byte[ReasonAt + reason.Length];
            LittleEndian.Write(bytes, 0, ReasonAt, Request);
            Array.Copy(reason, 0, bytes, ReasonAt, reason.Length);
            new SlotFile(files, Name, Version).Write(bytes);
        }
    }
}
