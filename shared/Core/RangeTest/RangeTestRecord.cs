using Ceibo.Config;
using Ceibo.Json;
using Ceibo.Propagation;
using Ceibo.Topology;

namespace Ceibo.RangeTest
{
    /// <summary>What one range test was asked to do and what it found, and the verdict on that.</summary>
    internal sealed class RangeTestRecord
    {
        // The study takes a spot as out of range below half of the packets, and accepts a link within 10% of the model.
        private const int FailBelowPercent = 50;
        private const int PassFromPercent = 90;
        private const int ModelLimitPercent = 10;

        public readonly Node Node;
        public readonly RangeTestConfig Packets;
        public readonly Series LocalRssi = new Series();
        public readonly Series RemoteRssi = new Series();
        public readonly Series RoundTrip = new Series();

        public int Number;
        public bool ByButton;

        /// <summary>0 when it is not known.</summary>
        public double DistanceM;

        /// <summary>0 when the request gives the distance, because the node may then have been carried off its spot.</summary>
        public double TerrainLossDb;

        /// <summary>The most hops that any echo took; 0 while that is not known.</summary>
        public int Hops;

        /// <summary>Why the test was cut short, or null.</summary>
        public string Interruption;

        /// <summary>A sleeping node did not fetch a packet in all the time that the radio allows, so no more are sent.</summary>
        public bool FoundAsleep;

        private int _received;
        private int _txErrors;
        private int _lost;

        public RangeTestRecord(Node node, RangeTestConfig packets)
        {
            Node = node;
            Packets = packets;
        }

        /// <summary>A packet counts as sent once its fate is known, so the counts always add up.</summary>
        public int Sent => _received + _txErrors + _lost;

        public void Count(PacketFate fate)
        {
            _received += fate == PacketFate.Received ? 1 : 0;
            _txErrors += fate == PacketFate.TxError ? 1 : 0;
            _lost += fate == PacketFate.Lost ? 1 : 0;
        }

        public JsonFields Identity() =>
            new JsonFields().Whole("test", Number).Text("node", Node.Hex).Raw("name", Node.NameJson).Whole("count", Packets.Count);

        public JsonFields Counts()
        {
            JsonFields fields = Identity()
                .Whole("sent", Sent)
                .Whole("received", _received)
                .Whole("tx_errors", _txErrors)
                .Whole("lost", _lost);
            return Sent == 0 ? fields : fields.Number("success_percent", 100.0 * _received / Sent, 1);
        }

        public JsonFields Result(LinkTable links, out Verdict verdict)
        {
            JsonFields result = Counts()
                .Text("trigger", ByButton ? "button" : "request")
                .Flag("cancelled", Interruption != null)
                .Nested("local_rssi", LocalRssi.AsPowers())
                .Nested("remote_rssi", RemoteRssi.AsPowers())
                .Nested("round_trip_ms", RoundTrip.AsTimes())
                .Raw("hops", Hops == 0 ? null : Hops.ToString());
            bool belowModel = Hops == 1 && CompareWithModel(result, links.ExpectedDbm(DistanceM, TerrainLossDb));
            verdict = Sent == 0 ? Verdict.None
                : 100 * _received < FailBelowPercent * Sent ? Verdict.Fail
                : 100 * _received < PassFromPercent * Sent || belowModel ? Verdict.Marginal
                : Verdict.Pass;
            string word = verdict == Verdict.Pass
                ? "pass"
                : verdict == Verdict.Marginal ? "marginal" : verdict == Verdict.Fail ? "fail" : null;
            return result.Text("verdict", word).Text("message", Explain(verdict, belowModel));
        }

        /// <summary>Adds the model's figures, and returns whether the link is weaker than the study would accept.</summary>
        private bool CompareWithModel(JsonFields result, double expectedDbm)
        {
            if (expectedDbm == 0)
            {
                return false;
            }

            result.Number("distance_m", DistanceM, 2).Number("expected_dbm", expectedDbm, 2);
            if (LocalRssi.Count == 0)
            {
                return false;
            }

            double errorPercent = LeeModel.ErrorPercent(LocalRssi.Mean, expectedDbm);
            result.Number("deviation_db", LocalRssi.Mean - expectedDbm, 2).Number("error_percent", errorPercent, 2);
            return LocalRssi.Mean < expectedDbm && errorPercent > ModelLimitPercent;
        }

        private string Explain(Verdict verdict, bool belowModel)
        {
            string message = (Interruption == null ? "" : Interruption + " ") + _received.ToString() + " of " + Sent.ToString()
                + " packets came back.";
            if (FoundAsleep || (verdict == Verdict.Fail && Node.MaySleep))
            {
                message += Node.Has(NodeFlags.HasButton)
                    ? " The node may be asleep; press its commissioning button first."
                    : " The node may be asleep; test the router beside it instead.";
            }
            else if (verdict == Verdict.Fail)
            {
                message += " The node is off or out of range.";
            }
            else if (verdict == Verdict.Marginal)
            {
                message += (belowModel ? " The signal is more than 10% below the model." : "") + " Check the antenna, or move the node.";
            }

            return Hops > 1
                ? message + " The path has " + Hops.ToString() + " hops, so each RSSI is of one hop and none is compared with the model."
                : message;
        }
    }
}
