using System.Text;
using Ceibo.Ports;
using Ceibo.Storage;

namespace Ceibo.Requests
{
    /// <summary>The requests that ran lately and their answers, so that one that comes again is answered without being run.</summary>
    internal sealed class RecentRequests
    {
        public const int RememberMs = 600000;

        /// <summary>The fingerprint of the last request that ran, or 0.</summary>
        public int Latest;

        private const int Capacity = 32;

        // An answer as long as a whole config is not worth its memory.
        private const int MaxAnswerLength = 256;
        private const string ShortAnswer = "{\"repeated\":true}";

        private readonly int[] _fingerprints = new int[Capacity];
        private readonly long[] _untilMs = new long[Capacity];
        private readonly string[] _answers = new string[Capacity];
        private int _next;

        public static int Fingerprint(InboundMessage message)
        {
            byte[] topic = Encoding.UTF8.GetBytes(message.Topic);
            return Crc32.Of(topic, 0, topic.Length) ^ Crc32.Of(message.Payload, 0, message.Payload.Length);
        }

        /// <summary>The <c>data</c> that this request was answered with, or null when it has not run.</summary>
        public string Find(int fingerprint, long nowMs)
        {
            for (int age = 1; age <= Capacity; age++)
            {
                int i = (_next + Capacity - age) % Capacity;
                if (_fingerprints[i] == fingerprint && nowMs < _untilMs[i])
                {
                    return _answers[i];
                }
            }

            return null;
        }

        /// <summary><paramref name="data"/> is null for a request that an earlier boot ran.</summary>
        public void Add(int fingerprint, string data, long nowMs)
        {
            Latest = data == null ? 0 : fingerprint;
            _fingerprints[_next] = fingerprint;
            _untilMs[_next] = nowMs + RememberMs;
            _answers[_next] = data == null || data.Length > MaxAnswerLength ? ShortAnswer : data;
            _next = (_next + 1) % Capacity;
        }
    }
}
