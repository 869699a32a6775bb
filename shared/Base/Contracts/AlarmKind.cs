using System.Collections;

namespace Ceibo.Contracts
{
    /// <summary>One kind of alarm. The built-in kinds are all declared here, and each rule of the config makes one more.</summary>
    internal sealed class AlarmKind
    {
        /// <summary>The subject of an alarm about the gateway itself.</summary>
        public const string Gateway = "gateway";

        /// <summary>The subject of an alarm about the whole mesh.</summary>
        public const string Site = "site";

        /// <summary>Every built-in kind.</summary>
        public static ArrayList BuiltIn;

        // About a node.
        public static AlarmKind NodeOffline;
        public static AlarmKind LowSupply;
        public static AlarmKind NoRedundancy;
        public static AlarmKind Flooding;
        public static AlarmKind SensorFault;

        // About a link.
        public static AlarmKind Degraded;
        public static AlarmKind BelowModel;
        public static AlarmKind LowMargin;
        public static AlarmKind WeakLqi;
        public static AlarmKind Asymmetric;
        public static AlarmKind PoorDelivery;

        // About the site.
        public static AlarmKind SiteAttenuation;
        public static AlarmKind SiteBelowModel;
        public static AlarmKind MeshSilent;
        public static AlarmKind MeshUnencrypted;
        public static AlarmKind MeshOpen;

        // About the gateway.
        public static AlarmKind NameConflict;
        public static AlarmKind RequestsBlocked;
        public static AlarmKind StorageFailing;
        public static AlarmKind RadioSilent;
        public static AlarmKind RadioFault;
        public static AlarmKind ConfigRolledBack;
        public static AlarmKind UpdateRolledBack;

        /// <summary>The alarm's <c>kind</c>.</summary>
        public readonly string Name;

        /// <summary>The severity that it has unless its monitor gives another.</summary>
        public readonly string UsualSeverity;

        /// <summary>
        /// Whether a rule may not take this name. Only the kinds of the first release are reserved, since a config that
        /// it accepted may have a rule with any other name.
        /// </summary>
        public readonly bool IsReserved;

        private AlarmKind(string name, string severity, bool isReserved)
        {
            Name = name;
            UsualSeverity = severity;
            IsReserved = isReserved;
        }

        public static void FillTables()
        {
            BuiltIn = new ArrayList();
            NodeOffline = Reserve("node_offline", Severity.Warning);
            LowSupply = Reserve("low_supply", Severity.Warning);
            NoRedundancy = Reserve("no_redundancy", Severity.Info);
            Flooding = Reserve("flooding", Severity.Warning);
            SensorFault = Declare("sensor_fault", Severity.Warning);
            Degraded = Reserve("degraded", Severity.Warning);
            BelowModel = Reserve("below_model", Severity.Warning);
            LowMargin = Reserve("low_margin", Severity.Warning);
            WeakLqi = Reserve("weak_lqi", Severity.Warning);
            Asymmetric = Reserve("asymmetric", Severity.Warning);
            PoorDelivery = Reserve("poor_delivery", Severity.Warning);
            SiteAttenuation = Reserve("site_attenuation", Severity.Warning);
            SiteBelowModel = Reserve("site_below_model", Severity.Warning);
            MeshSilent = Reserve("mesh_silent", Severity.Critical);
            MeshUnencrypted = Reserve("mesh_unencrypted", Severity.Warning);
            MeshOpen = Reserve("mesh_open", Severity.Warning);
            NameConflict = Declare("name_conflict", Severity.Warning);
            RequestsBlocked = Declare("requests_blocked", Severity.Warning);
            StorageFailing = Declare("storage_failing", Severity.Warning);
            RadioSilent = Reserve("radio_silent", Severity.Critical);
            RadioFault = Reserve("radio_fault", Severity.Critical);
            ConfigRolledBack = Reserve("config_rolled_back", Severity.Warning);
            UpdateRolledBack = Declare("update_rolled_back", Severity.Warning);
        }

        public static AlarmKind OfRule(string name, string severity) => new AlarmKind(name, severity, false);

        /// <summary>The built-in kind of this name, or null.</summary>
        public static AlarmKind Find(string name)
        {
            for (int i = 0; i < BuiltIn.Count; i++)
            {
                var kind = (AlarmKind)BuiltIn[i];
                if (kind.Name == name)
                {
                    return kind;
                }
            }

            return null;
        }

        private static AlarmKind Reserve(string name, string severity) => Declare(name, severity, true);

        private static AlarmKind Declare(string name, string severity, bool isReserved = false)
        {
            var kind = new AlarmKind(name, severity, isReserved);
            BuiltIn.Add(kind);
            return kind;
        }
    }
}
