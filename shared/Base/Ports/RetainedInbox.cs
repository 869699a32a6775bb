using System.Collections;

namespace Ceibo.Ports
{
    /// <summary>
    /// Takes the gateway's own retained topics when it reads them back. A broker sends all that match a filter at once, so they
    /// must not share the short queue of requests. The client library's thread fills it, and the gateway's empties it.
    /// </summary>
    internal sealed class RetainedInbox
    {
        private readonly Queue _messages = new Queue();
        private readonly string _nodesRoot;
        private readonly string _linksRoot;
        private int _toSkip;
        private int _capacity;

        /// <summary><paramref name="prefix"/> starts the gateway's topics.</summary>
        public RetainedInbox(string prefix)
        {
            _nodesRoot = prefix + "nodes/";
            _linksRoot = prefix + "links/";
        }

        /// <summary>
        /// Whether a message has found no room. All later ones are then dropped too, so that the next pass can skip to it.
        /// </summary>
        public bool HasOverflowed { get; private set; }

        /// <summary>The messages that have come in this pass, kept or not.</summary>
        public int Arrivals { get; private set; }

        /// <summary>Begins a pass, which passes over the first <paramref name="skip"/> messages.</summary>
        public void Open(int skip, int capacity)
        {
            lock (_messages)
            {
                _toSkip = skip;
                _capacity = capacity;
                Arrivals = 0;
                HasOverflowed = false;
            }
        }

        /// <summary>For an adapter to call with each message. Returns false for one that belongs in the adapter's own queue.</summary>
        public bool Offer(InboundMessage message)
        {
            bool isLink = message.Topic.StartsWith(_linksRoot);
            if (!isLink && !message.Topic.StartsWith(_nodesRoot))
            {
                return false;
            }

            // What is not marked as retained is the echo of something that the gateway has just published.
            lock (_messages)
            {
                if (message.Retained && ++Arrivals > _toSkip)
                {
                    HasOverflowed |= _messages.Count >= _capacity;
                    if (!HasOverflowed)
                    {
                        // Of a link, only the topic matters.
                        message.Payload = isLink ? null : message.Payload;
                        _messages.Enqueue(message);
                    }
                }
            }

            return true;
        }

        /// <summary>The oldest message, or null.</summary>
        public InboundMessage Take()
        {
            lock (_messages)
            {
                return _messages.Count == 0 ? null : (InboundMessage)_messages.Dequeue();
            }
        }
    }
}
