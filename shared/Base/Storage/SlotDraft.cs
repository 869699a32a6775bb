using System;
using System.Collections;

namespace Ceibo.Storage
{
    /// <summary>
    /// The next value of a <see cref="SlotFile"/>, checksummed piece by piece, so that a long one can be spread over many polls.
    /// </summary>
    internal sealed class SlotDraft
    {
        private readonly ArrayList _pieces = new ArrayList();
        private int _length;
        private int _crc;

        /// <summary>The draft keeps the array.</summary>
        public SlotDraft Add(byte[] piece)
        {
            _pieces.Add(piece);
            _length += piece.Length;
            _crc = Crc32.Of(piece, 0, piece.Length, _crc);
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

            LittleEndian.Write(bytes, _length, Crc32.Bytes, _crc);
            return bytes;
        }
    }
}
