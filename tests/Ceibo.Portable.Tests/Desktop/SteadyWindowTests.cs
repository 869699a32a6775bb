using System;
using System.Linq;
using Microsoft.VisualStudio.TestTools.UnitTesting;

namespace Ceibo.Portable.Tests.Sensors
{
    /// <summary>A sample that passes unparsed must make no difference. These runs are too long for nanoCLR.</summary>
    [TestClass]
    public sealed class SteadyWindowTests
    {
        [TestMethod]
        [DataRow("'sensor':'t','above':55,'hysteresis':5")]
        [DataRow("'sensor':'t','above':200,'hysteresis':3")]
        [DataRow("'sensor':'t','below':10,'hold_s':7,'clear_after_s':3")]
        [DataRow("'sensor':'depth','above':40,'hysteresis':2.5")]
        [DataRow("'sensor':'t','above':35,'hysteresis':2,'and':{'sensor':'depth','below':60,'hysteresis':5},'hold_s':20")]
        [DataRow("'sensor':'motion','edge':'rising','and':{'sensor':'t','above':30}")]
        [DataRow("'sensor':'supply_mv','below':3000,'hysteresis':50")]
        public void A_wandering_signal_gives_the_same_alarms_and_readings(string rule)
        {
            var (quick, thorough) = (Walk(rule, usesWindows: true), Walk(rule, usesWindows: false));

            Assert.AreEqual(thorough.Changes, quick.Changes);
            Assert.IsGreaterThan(5, quick.Changes.Split(' ').Length);
            Assert.AreSequenceEqual(
                thorough.Records.Cast<byte[]>().Select(Convert.ToHexString), quick.Records.Cast<byte[]>().Select(Convert.ToHexString));
            Assert.IsGreaterThan(quick.Records.Count / 2, quick.SteadySamples);
        }

        [TestMethod]
        [DataRow("t")]
        [DataRow("depth")]
        public void A_rise_is_raised_by_the_same_sample_and_ends_at_most_five_seconds_later(string sensor)
        {
            string rule = $"'sensor':'{sensor}','rise_per_min':8,'hysteresis':2,'clear_after_s':120";
            var (quick, thorough) = (Walk(rule, usesWindows: true).Changes.Split(' '), Walk(rule, usesWindows: false).Changes.Split(' '));

            Assert.HasCount(thorough.Length, quick);
            Assert.IsGreaterThan(5, quick.Length);
            foreach (var (late, exact) in quick.Zip(thorough))
            {
                Assert.IsInRange(0, exact[0] == '+' ? 0 : 5, Second(late) - Second(exact), $"{late} {exact}");
            }

            static int Second(string change) => int.Parse(change.Split('@')[1], provider: null);
        }

        private static SensorBench Walk(string rule, bool usesWindows)
        {
            var bench = new SensorBench(
                "'sensors':[{'pin':'AD0','name':'t','preset':'lm35'},{'pin':'AD2','name':'depth','scale':-0.1,'offset':100},"
                + $"{{'pin':'DIO4','preset':'pir'}}],'rules':[{{'name':'r',{rule}}}]")
            {
                UsesWindows = usesWindows,
            };
            var random = new Random(5);
            int[] counts = { 250, 500, 2600 };
            int level = 0;
            for (int second = 0; second < 20_000; second++)
            {
                for (int i = 0; i < 2; i++)
                {
                    counts[i] = random.Next(300) == 0 ? random.Next(-100, 1200) : counts[i] + random.Next(-3, 4);
                    counts[i] = Math.Clamp(counts[i], 0, 1023);
                }

                counts[2] = random.Next(30) == 0 ? random.Next(2450, 2750) : counts[2];
                level ^= random.Next(100) == 0 ? 0x10 : 0;
                var values = counts.SelectMany(count => new[] { (byte)(count >> 8), (byte)count });
                bench.SendBytes(new byte[] { 1, 0, 0x10, 0x85, 0, (byte)level }.Concat(values).ToArray());
                bench.Wait(1);
            }

            return bench;
        }
    }
}
