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

        /// <summary>Every built-in kind. It stands first, because each declaration below adds to it.</summary>
        public static readonly ArrayList BuiltIn = new ArrayList();

        // About a node.
        public static readonly AlarmKind NodeOffline = Reserve("node_offline", Severity.Warning);
        public static readonly AlarmKind LowSupply = Reserve("low_supply", Severity.Warning);
        public static readonly AlarmKind NoRedundancy = Reserve("no_redundancy", Severity.Info);
        public static readonly AlarmKind Flooding = Reserve("flooding", Severity.Warning);
        public static readonly AlarmKind SensorFault = Declare("sensor_fault", Severity.Warning);

        // About a link.
        public static readonly AlarmKind Degraded = Reserve("degraded", Severity.Warning);
        public static readonly AlarmKind BelowModel = Reserve("below_model", Severity.Warning);
        public static readonly AlarmKind LowMargin = Reserve("low_margin", Severity.Warning);
        public static readonly AlarmKind WeakLqi = Reserve("weak_lqi", Severity.Warning);
        public static readonly AlarmKind Asymmetric = Reserve("asymmetric", Severity.Warning);
        public static readonly AlarmKind PoorDelivery = Reserve("poor_delivery", Severity.Warning);

        // About the site.
        public static readonly AlarmKind SiteAttenuation = Reserve("site_attenuation", Severity.Warning);
        public static readonly AlarmKind SiteBelowModel = Reserve("site_below_model", Severity.Warning);
        public static readonly AlarmKind MeshSilent = Reserve("mesh_silent", Severity.Critical);
        public static readonly AlarmKind MeshUnencrypted = Reserve("mesh_unencrypted", Severity.Warning);
        public static readonly AlarmKind MeshOpen = Reserve("mesh_open", Severity.Warning);

        // About the gateway.
        public static readonly AlarmKind NameConflict = Declare("name_conflict", Severity.Warning);
        public static readonly AlarmKind RequestsBlocked = Declare("requests_blocked", Severity.Warning);
        public static readonly AlarmKind StorageFailing = Declare("storage_failing", Severity.Warning);
        public static readonly AlarmKind RadioSilent = Reserve("radio_silent", Severity.Critical);
        public static readonly AlarmKind RadioFault = Reserve("radio_fault", Severity.Critical);
        public static readonly AlarmKind ConfigRolledBack = Reserve("config_rolled_back", Severity.Warning);
        public static readonly AlarmKind UpdateRolledBack = Declare("update_rolled_back", Severity.Warning);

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
