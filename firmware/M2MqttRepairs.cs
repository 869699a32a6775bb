using System.Collections;
using System.Reflection;
using Ceibo.Uplink;
using nanoFramework.M2Mqtt;
using nanoFramework.M2Mqtt.Messages;

namespace Ceibo.Firmware
{
    /// <summary>
    /// Mends two faults of M2Mqtt 5.1.220 that it has no public way around. Both reach its private members by reflection, and do
    /// nothing if another version lacks them. Only the gateway's thread calls the methods.
    /// </summary>
    internal sealed class M2MqttRepairs
    {
        private const BindingFlags Private = BindingFlags.Instance | BindingFlags.NonPublic;

        // Longer than the gateway waits for an acknowledgement, so that the library never sends a message again itself.
        private const int LibraryRetryMs = 2 * SendWindow.DeadlineMs;

        private readonly MqttClient _client;
        private readonly MethodInfo _enqueueReceived = typeof(MqttClient).GetMethod("EnqueueInternal", Private);

        // The library's list of the ids whose acknowledgement has not come off the socket, and ours of those not yet reported.
        private readonly ArrayList _unanswered;
        private readonly ArrayList _unreported = new ArrayList();

        public M2MqttRepairs(MqttClient client)
        {
            _client = client;
            _unanswered = (ArrayList)typeof(MqttClient).GetField("_waitingForAnswer", Private)?.GetValue(client);

            // The library repeats a message after one second, and cannot cope with the second acknowledgement: each one blocks
            // those behind it, so after one stall of a few seconds no message is ever confirmed again. TCP needs no repeats.
            typeof(MqttSettings).GetMethod("set_DelayOnRetry", Private)?.Invoke(client.Settings, new object[] { LibraryRetryMs });

            // A subscription whose acknowledgement the library lost would be repeated, and bring the retained messages again.
            typeof(MqttSettings).GetMethod("set_AttemptsOnRetry", Private)?.Invoke(client.Settings, new object[] { 1 });
        }

        public void NotePublished(int id) => _unreported.Add(id);

        /// <summary>
        /// The library throws an acknowledgement away if it comes while its thread is in the middle of a pass over the messages,
        /// which under load happens every few seconds. Readings leave in order, so each would stop them all until it was sent again.
        /// When a later message is reported, an earlier one whose acknowledgement did come is handed to the library once more.
        /// </summary>
        public void NoteReported(int id)
        {
            if (_unreported.Count > 0 && (int)_unreported[0] == id)
            {
                _unreported.RemoveAt(0);
                return;
            }

            int place = _unreported.IndexOf(id);
            for (int i = 0; i <= place; i++)
            {
                ushort earlier = (ushort)(int)_unreported[0];
                _unreported.RemoveAt(0);
                if (i < place && WasAnswered(earlier))
                {
                    _enqueueReceived?.Invoke(_client, new object[] { new MqttMsgPuback { MessageId = earlier } });
                }
            }
        }

        private bool WasAnswered(ushort id)
        {
            if (_unanswered == null)
            {
                return false;
            }

            lock (_unanswered)
            {
                return !_unanswered.Contains(id);
            }
        }
    }
}
