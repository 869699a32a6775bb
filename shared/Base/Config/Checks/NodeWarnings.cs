using System;
using System.Collections;
using Ceibo.Json;
using Ceibo.Propagation;

namespace Ceibo.Config
{
    /// <summary>Warns of names and coordinates that would send someone to the wrong tree.</summary>
    internal static class NodeWarnings
    {
        // A node this far from the middle is suspect if one slip explains it, and at the second distance in any case.
        private const double SuspectM = 2000;
        private const double TooFarM = 20000;

        // Degrees of latitude and longitude together that cannot add up to the first distance, which spares the trigonometry.
        private const double NearDegrees = 0.017;
        private const int MiddleCandidates = 7;

        // Forests end before these latitudes, and no country's clock is this many hours off the sun.
        private const double SouthernLimit = -60;
        private const double NorthernLimit = 75;
        private const double MostHoursOffSun = 4;

        public static void Add(GatewayConfig config, Warnings warnings)
        {
            NodeConfig coordinator = config.Coordinator;
            var nodes = new ArrayList();
            nodes.Add(new NodeConfig { Name = coordinator.Name ?? "The coordinator", Position = coordinator.Position });
            foreach (NodeConfig node in config.Nodes)
            {
                // The coordinator may be listed among the nodes too.
                if (node.Address != coordinator.Address)
                {
                    nodes.Add(node);
                }
            }

            CheckNames(nodes, warnings);
            NodeConfig middle = FindMiddle(nodes);
            if (middle != null)
            {
                CheckSite(middle.Position, config, warnings);
                for (int i = 0; i < nodes.Count; i++)
                {
                    CheckPlace((NodeConfig)nodes[i], middle, warnings);
                }
            }
        }

        private static void CheckNames(ArrayList nodes, Warnings warnings)
        {
            string[] names = new string[nodes.Count];
            for (int i = 0; i < names.Length; i++)
            {
                var node = (NodeConfig)nodes[i];
                names[i] = NodeListReader.Fold(node.Name);
                int first = names[i] == null ? i : Array.IndexOf(names, names[i], 0, i + 1);
                if (first < i)
                {
                    warnings.Add("Two nodes have the same name, " + Spelling.Show(node.Name) + ": "
                        + (first == 0 ? "the coordinator" : Hex.Of64(((NodeConfig)nodes[first]).Address)) + " and " + Hex.Of64(node.Address)
                        + ". An alarm would not say which of them it means, so rename one.");
                }
            }
        }

        /// <summary>Of a few nodes from all through the list, the one nearest to the others. One wrong position cannot be it.</summary>
        private static NodeConfig FindMiddle(ArrayList nodes)
        {
            var candidates = new ArrayList();
            for (int i = 0; i < nodes.Count; i++)
            {
                if (((NodeConfig)nodes[i]).Position != null)
                {
                    candidates.Add(nodes[i]);
                    i += nodes.Count / MiddleCandidates;
                }
            }

            NodeConfig middle = null;
            double least = 0;
            foreach (NodeConfig candidate in candidates)
            {
                double sum = 0;
                foreach (NodeConfig other in candidates)
                {
                    sum += DegreesApart(candidate.Position, other.Position);
                }

                if (middle == null || sum < least)
                {
                    middle = candidate;
                    least = sum;
                }
            }

            return middle;
        }

        private static double DegreesApart(GeoPoint a, GeoPoint b) =>
            (a.Lat > b.Lat ? a.Lat - b.Lat : b.Lat - a.Lat) + (a.Lon > b.Lon ? a.Lon - b.Lon : b.Lon - a.Lon);

        // A slip made at every node shows only in where it puts the whole site.
        private static void CheckSite(GeoPoint middle, GatewayConfig config, Warnings warnings)
        {
            double hoursOffSun = Math.Abs((config.UtcOffsetMinutes / 60.0) - (middle.Lon / 15));
            if (middle.Lat < SouthernLimit || middle.Lat > NorthernLimit)
            {
                warnings.Add("The site is at latitude " + JsonText.Number(middle.Lat, 2) + ", near a pole. Are lat and lon swapped?");
            }
            else if (config.IsUtcOffsetGiven && hoursOffSun > MostHoursOffSun && hoursOffSun < 24 - MostHoursOffSun)
            {
                warnings.Add("utc_offset does not suit the site's longitude, " + JsonText.Number(middle.Lon, 2)
                    + ". Has one of them lost its minus sign? Both are negative in the west.");
            }
        }

        private static void CheckPlace(NodeConfig node, NodeConfig middle, Warnings warnings)
        {
            GeoPoint place = node.Position;
            double distanceM = place == null || DegreesApart(place, middle.Position) < NearDegrees ? 0 : place.DistanceM(middle.Position);
            if (distanceM < SuspectM)
            {
                return;
            }

            double nearM = distanceM / 4 < TooFarM ? distanceM / 4 : TooFarM;
            string slip = IsWithin(nearM, place.Lon, place.Lat, middle) ? "Are its lat and lon swapped?"
                : IsWithin(nearM, -place.Lat, place.Lon, middle) ? "Check the minus sign of its lat."
                : IsWithin(nearM, place.Lat, -place.Lon, middle) ? "Check the minus sign of its lon."
                : IsWithin(nearM, -place.Lat, -place.Lon, middle) ? "Check the minus signs of its lat and lon."
                : distanceM >= TooFarM ? "Check its coordinates."
                : null;
            if (slip != null)
            {
                warnings.Add(node.NameOrAddress + " is " + JsonText.Number(distanceM / 1000, 0) + " km from the rest of the site. " + slip);
            }
        }

        private static bool IsWithin(double distanceM, double lat, double lon, NodeConfig of) =>
            new GeoPoint(lat, lon).DistanceM(of.Position) < distanceM;
    }
}
