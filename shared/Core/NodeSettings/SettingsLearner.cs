using Ceibo.Monitoring;
using Ceibo.Network;
using Ceibo.Topology;

namespace Ceibo.NodeSettings
{
    /// <summary>Brings what the gateway knows of a node in line with the settings that it has just given.</summary>
    internal static class SettingsLearner
    {
        /// <summary>Returns true when its report interval has changed.</summary>
        public static bool Learn(MeshNetwork network, Node node, SettingValues held, long nowMs)
        {
            for (int index = 0; index < SettingTable.Count; index++)
            {
                if (held.Has(index))
                {
                    NodeQuestions.Learn(network.Nodes, node, SettingTable.CommandOf(index), held[index], nowMs);
                }
            }

            if (held.Has(SettingTable.Name))
            {
                byte[] name = held.Bytes(SettingTable.Name);
                network.Learner.LearnName(node, name, 0, name.Length);
            }

            int before = node.ReportIntervalS;
            node.ReportIntervalS = SettingRules.IntervalS(held);
            if (node.MaySleep)
            {
                network.Nodes.RememberInterval(node, node.ReportIntervalS);
            }

            return node.ReportIntervalS != before;
        }
    }
}
