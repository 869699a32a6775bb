using System;

namespace Ceibo.Topology
{
    [Flags]
    internal enum NodeFlags
    {
        None = 0,

        /// <summary>Heard, and not since declared offline. With neither of these two, nothing is known yet.</summary>
        Online = 1 << 0,
        Offline = 1 << 1,

        /// <summary>A transmission failed, so the next one lets the radio look the 16-bit address up.</summary>
        AddressInDoubt = 1 << 2,

        FamilyKnown = 1 << 3,

        /// <summary>It lets new nodes join at any time.</summary>
        AlwaysJoinable = 1 << 4,

        /// <summary>Its whole neighbour table has been read at least once.</summary>
        NeighborsKnown = 1 << 5,

        /// <summary>It has been asked for its tables since it joined, whether it answered or not.</summary>
        Inspected = 1 << 6,

        /// <summary>It has been heard since its info was last published.</summary>
        SeenSinceInfo = 1 << 7,

        /// <summary>A route record has come, and the packet that it precedes has not.</summary>
        RouteJustRecorded = 1 << 8,

        /// <summary>Retained topics that have changed and wait to be published.</summary>
        InfoChanged = 1 << 9,
        AvailabilityChanged = 1 << 10,
        LinksChanged = 1 << 11,
        AnyChanged = InfoChanged | AvailabilityChanged | LinksChanged,

        /// <summary>
        /// It is no longer in the table, though a queue or a call may still hold it. It looks like a sleeper, so it is never asked.
        /// </summary>
        Removed = 1 << 12,

        /// <summary>An earlier boot knew it, so the broker may hold an availability for it.</summary>
        Remembered = 1 << 13,

        /// <summary>It has been renamed or moved, and its links have yet to follow.</summary>
        Edited = 1 << 14,

        /// <summary>It waits to be announced to Home Assistant again.</summary>
        DeviceChanged = 1 << 15,

        /// <summary>Something waits to be sent to it as soon as its next packet shows that it is awake.</summary>
        Awaited = 1 << 24,

        /// <summary>Its next packet counts even if it equals the last, because it really does repeat itself that quickly.</summary>
        RepeatsItself = 1 << 25,

        /// <summary>An XBee 3 that has been set to report LQI on the older radios' scale.</summary>
        OlderLqiScale = 1 << 26,

        /// <summary>Its pin 0 is known to be the commissioning button.</summary>
        HasButton = 1 << 27,
    }
}
