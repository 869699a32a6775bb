using System;
using System.Collections;

namespace Ceibo.Storage
{
    /// <summary>
    /// The next value of a <see cref="SlotFile"/>, built piece by piece, so that a long one can be spread over many polls.
    /// </summary>
    internal sealed class SlotDraft
    {
        private readonly ArrayList _pieces = new ArrayList();
        private int _length;

        /// <summary>The draft keeps the array.</summary>
        public SlotDraft Add(byte[] piece)
        {
            _pieces.Add(piece);
            _length += piece.Length;
            return this;
        }

        /// <summary>The pieces, followed by their checksum.</summary>
        public byte[] Seal()
        {
            byte[] bytes = new byte[_length + Crc32.Bytes];
            for (int i = 0, at = 0; i < _pieces.Count; i++)
            {
                byte[] piece = (byte[])_pieces[i];
                Array.Copy(piece, 0, bytes, at, piece.Length);
                at += piece.Length;
            }

            Crc32.Seal(bytes, 0, _length);
            return bytes;
        }
    }
}
