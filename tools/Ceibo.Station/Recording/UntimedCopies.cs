using System.Security.Cryptography;
using System.Text;
using Ceibo.Station.Storage;

namespace Ceibo.Station.Recording;

/// <summary>
/// A wiped gateway may repeat its boot and seq, so the tables tell events apart by their time as well. That leaves the events
/// without a time, whose second copy may even have gained one. They are known by their content, back to the gateway's last wipe.
/// </summary>
internal sealed class UntimedCopies(Sql sql)
{
    private const long ClockErrorMs = 5 * Period.MinuteMs;

    private readonly Dictionary<(string Gateway, long Boot), bool> hasUntimed = [];

    /// <summary>Returns the event to store, or null if it has been stored already without a time.</summary>
    public Message? Admit(Message message)
    {
        if (message.TimeMs is not null && !HasUntimed(message))
        {
            return message;
        }

        var fingerprint = BitConverter.ToInt64(
            SHA256.HashData([.. Encoding.UTF8.GetBytes(message.Arrival.Topic), .. message.Body.Without("time")]));
        var earlier = sql.List(
            """
            SELECT fingerprint, arrived_ms FROM untimed
            WHERE gateway = $1 AND boot = $2 AND seq = $3 AND arrived_ms >= coalesce((SELECT wiped_ms FROM gateways WHERE name = $1), 0)
            """,
            row => (Fingerprint: row.Whole(), ArrivedMs: row.Whole()),
            message.Gateway, message.Boot, message.Seq);

        // An event cannot have happened after its first copy arrived.
        if (earlier.Exists(other => other.Fingerprint == fingerprint && other.ArrivedMs + ClockErrorMs >= (message.TimeMs ?? 0)))
        {
            return null;
        }

        if (message.TimeMs is not null)
        {
            return message;
        }

        // The arrival stands in for the time in the tables' keys, and a broker's queue can deliver two in one millisecond.
        var arrivedMs = earlier.Select(other => other.ArrivedMs + 1).Append(message.Arrival.ArrivedMs).Max();
        sql.Execute("INSERT INTO untimed VALUES ($1, $2, $3, $4, $5)", message.Gateway, message.Boot, message.Seq, fingerprint, arrivedMs);
        hasUntimed[(message.Gateway, message.Boot)] = true;
        return message with { Arrival = message.Arrival with { ArrivedMs = arrivedMs } };
    }

    private bool HasUntimed(Message message) => hasUntimed.TryGetValue((message.Gateway, message.Boot), out var known)
        ? known
        : hasUntimed[(message.Gateway, message.Boot)] =
            sql.Whole("SELECT seq FROM untimed WHERE gateway = $1 AND boot = $2 LIMIT 1", message.Gateway, message.Boot) is not null;
}
