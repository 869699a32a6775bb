using System;
using Ceibo.Json;

namespace Ceibo.NodeSettings
{
    /// <summary>Values for some of the settings of the <see cref="SettingTable"/>.</summary>
    internal sealed class SettingValues
    {
        public const int MaxNameLength = 20;

        /// <summary>The settings that have a value.</summary>
        public int Mask;

        private readonly ushort[] _numbers = new ushort[SettingTable.Count];
        private byte[] _name;

        /// <summary>0 for a setting without a value.</summary>
        public int this[int index]
        {
            get => _numbers[index];
            set
            {
                _numbers[index] = (ushort)value;
                Mask |= 1 << index;
            }
        }

        public bool Has(int index) => (Mask & (1 << index)) != 0;

        /// <summary>A value as frames carry it.</summary>
        public byte[] Bytes(int index)
        {
            int number = _numbers[index];
            return index == SettingTable.Name ? _name
                : SettingTable.Most(index) > 0xFF ? new[] { (byte)(number >> 8), (byte)number }
                : new[] { (byte)number };
        }

        public void SetBytes(int index, byte[] data, int offset, int count)
        {
            int number = 0;
            if (index == SettingTable.Name)
            {
                _name = new byte[count < MaxNameLength ? count : MaxNameLength];
                Array.Copy(data, offset, _name, 0, _name.Length);
            }
            else
            {
                for (int i = 0; i < count; i++)
                {
                    number = (number << 8) | data[offset + i];
                }
            }

            this[index] = number;
        }

        /// <summary>Takes those of another's values that are in the mask.</summary>
        public SettingValues Add(SettingValues other, int mask = SettingTable.All)
        {
            for (int index = 0, rest = other.Mask & mask; rest != 0; index++, rest >>= 1)
            {
                if ((rest & 1) != 0)
                {
                    this[index] = other[index];
                    _name = index == SettingTable.Name ? other._name : _name;
                }
            }

            return this;
        }

        public string Json(int index) => index == SettingTable.Name ? JsonText.Quote(_name, 0, _name.Length) : this[index].ToString();

        /// <summary>As a JSON object, keyed by command.</summary>
        public override string ToString()
        {
            var fields = new JsonFields();
            for (int index = 0, rest = Mask; rest != 0; index++, rest >>= 1)
            {
                if ((rest & 1) != 0)
                {
                    fields.Raw(SettingTable.NameOf(index), Json(index));
                }
            }

            return fields.ToString();
        }
    }
}
