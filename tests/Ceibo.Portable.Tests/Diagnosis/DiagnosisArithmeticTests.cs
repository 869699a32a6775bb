using Ceibo.Diagnosis;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.Diagnosis
{
    [TestClass]
    public class DiagnosisArithmeticTests
    {
        [TestMethod]
        [DataRow(30000, 30000)]
        [DataRow(10000, 10247)]
        [DataRow(1000, 4591)]
        [DataRow(-3500, 3362)]
        public void A_weak_link_reads_as_the_mean_of_the_packets_that_arrive(int trueMdb, int seenMdb)
        {
            var scatter = new Scatter(4500);
            Assert.AreEqual(seenMdb, scatter.Seen(trueMdb));
            Assert.AreEqual(trueMdb, scatter.Actual(seenMdb));
        }

        [TestMethod]
        [DataRow(500)]
        [DataRow(15000)]
        public void The_conversion_never_turns_back_or_overflows(int sigmaMdb)
        {
            var scatter = new Scatter(sigmaMdb);
            for (int mdb = -60000; mdb < 100000; mdb += 700)
            {
                Assert.IsTrue(scatter.Seen(mdb + 700) >= scatter.Seen(mdb) && scatter.Seen(mdb) >= mdb);
                Assert.IsTrue(scatter.Actual(mdb + 700) >= scatter.Actual(mdb));
            }
        }

        [TestMethod]
        [DataRow(10000, 7)]
        [DataRow(6000, 35)]
        [DataRow(60000, 3)]
        [DataRow(5000, 100)]
        public void A_larger_drop_is_proven_sooner_but_never_by_one_sample(int dropMdb, int expectedSamples)
        {
            var test = new DropTest(new Scatter(4500), 4500, 10);
            int samples = 0;
            for (int sum = 0; sum < test.LimitMdb && samples < 100; samples++)
            {
                sum = test.Next(sum, 70000, 70000 - dropMdb, false);
            }

            Assert.AreEqual(expectedSamples, samples);
        }

        [TestMethod]
        public void A_drop_too_small_to_raise_the_alarm_does_not_clear_it()
        {
            var test = new DropTest(new Scatter(4500), 4500, 10);
            Assert.AreEqual(0, test.Next(0, 30000, 26000, false));
            Assert.AreEqual(test.LimitMdb, test.Next(test.LimitMdb, 30000, 26000, true));
        }

        [TestMethod]
        public void The_median_ignores_a_minority_however_far_off()
        {
            var median = new Median();
            foreach (int mdb in new[] { -900000, -8500, -8000, -7500, 900000 })
            {
                median.Add(mdb);
            }

            Assert.AreEqual(-8000, median.Take());
            median.Add(2000);
            Assert.AreEqual(2000, median.Take());
        }

        [TestMethod]
        public void A_burst_of_events_or_a_lost_report_does_not_change_a_learnt_interval()
        {
            var rhythm = new ReportRhythm();
            foreach (int gapS in new[] { 40, 900, 3, 600, 610 })
            {
                rhythm.Add(gapS);
                Assert.AreEqual(0, rhythm.IntervalS);
            }

            foreach (int gapS in new[] { 600, 10, 10, 10, 10, 10, 550, 1200, 600 })
            {
                rhythm.Add(gapS);
                Assert.AreEqual(600, rhythm.IntervalS);
            }
        }
    }
}
