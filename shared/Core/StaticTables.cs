using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Outbox;
using Ceibo.Radio;
using Ceibo.Roster;
using Ceibo.Topology;
using Ceibo.XBee;

namespace Ceibo
{
    /// <summary>
    /// Gives every static field its value, in place of static constructors. The runtime refuses to load an assembly that has one
    /// if linking it takes over 40 ms, as it may on a board with the loader. Nothing but a <c>FillTables</c> writes these fields.
    /// </summary>
    internal static class StaticTables
    {
        /// <summary>A program on nanoCLR calls this once, before it uses any other class. The desktop's runtime calls it itself.</summary>
#if !NANOFRAMEWORK_1_0
        [System.Runtime.CompilerServices.ModuleInitializer]
        [System.Diagnostics.CodeAnalysis.SuppressMessage("Usage", "CA2255", Justification = "It stands in for static constructors.")]
#endif
        public static void Fill()
        {
            Utf8.FillTables();
            AddressText.FillTables();
            Hex.FillTables();
            JsonScalar.FillTables();
            JsonText.FillTables();
            AlarmKind.FillTables();
            SensorConfig.FillTables();
            SensorPreset.FillTables();
            EventKind.FillTables();
            Framing.FillTables();
            FrameLayout.FillTables();
            RadioFamily.FillTables();
            RadioSearch.FillTables();
            RadioSetup.FillTables();
            Routes.FillTables();
            EarlierNode.FillTables();
        }
    }
}
