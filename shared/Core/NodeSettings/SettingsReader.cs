using System.Text;
using Ceibo.Json;

namespace Ceibo.NodeSettings
{
    /// <summary>Reads the <c>set</c> of a request, and refuses by name what must not be changed from afar.</summary>
    internal static class SettingsReader
    {
        private const int ShortestSampleRateMs = 50;

        // These make a radio leave or lose its network, send elsewhere, sleep, restart or let anyone in.
        private const string Unsafe = " ID ZS EE EO KY NK RK SC CH II SM CE DH DL JV NW NJ DJ DO DC C8 AR NH BH NR CB RE FR ";

        public static SettingValues Read(JsonSection request)
        {
            var values = new SettingValues();
            if (!request.Has("set"))
            {
                return values;
            }

            JsonSection set = request.Section("set");
            JsonMembers members = request.Value("set").Members;
            if (members.Count == 0)
            {
                throw request.Error("set", "is empty. Give settings as in {\"IR\": 30000}, or leave it out to read them.");
            }

            for (int i = 0; i < members.Count; i++)
            {
                string key = members.Keys[i];
                int index = IndexOf(key);
                if (values.Has(index) || !set.Has(key))
                {
                    throw set.Error(key, "must be given once, with a value.");
                }

                if (index == SettingTable.Name)
                {
                    ReadName(set, key, values);
                }
                else
                {
                    values[index] = set.Whole(key, 0, SettingTable.Least(index), SettingTable.Most(index));
                }

                if (index == SettingTable.SampleRate && values[index] > 0 && values[index] < ShortestSampleRateMs)
                {
                    throw set.Error(key, "is in milliseconds, and must be 0 or from 50 to 65535.");
                }
            }

            return values;
        }

        private static int IndexOf(string key)
        {
            string name = key.ToUpper();
            if (name.Length == 2 && Unsafe.IndexOf(" " + name + " ") >= 0)
            {
                throw new BadInputException(
                    name + " is refused, because a mistake in it could cut the node off from the mesh or open the mesh to others. "
                    + "Nothing was changed. Set it on the bench, with 'ceibo radio'.");
            }

            string known = "";
            for (int index = 0; index < SettingTable.Count; index++)
            {
                if (SettingTable.NameOf(index) == name)
                {
                    return index;
                }

                known += index == SettingTable.SleepMode ? "" : " " + SettingTable.NameOf(index);
            }

            throw new BadInputException(Spelling.Show(key) + " cannot be changed from here. These can:" + known + ".");
        }

        private static void ReadName(JsonSection set, string key, SettingValues values)
        {
            byte[] name = Encoding.UTF8.GetBytes(set.Text(key, SettingValues.MaxNameLength));
            foreach (byte letter in name)
            {
                if (letter < ' ' || letter > '~' || letter == ',' || name[0] == ' ')
                {
                    throw set.Error(
                        key, "must be ASCII, with no comma and no space at the start. edit-node can give a node any other name.");
                }
            }

            values.SetBytes(SettingTable.Name, name, 0, name.Length);
        }
    }
}
