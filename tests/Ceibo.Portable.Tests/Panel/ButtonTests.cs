using Ceibo.Panel;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.Panel
{
    [TestClass]
    public class ButtonTests
    {
        /// <summary>The level changes after each of the durations, which are in milliseconds and start with the button up.</summary>
        [TestMethod]
        [DataRow("100 200 100", "down short ")]
        [DataRow("100 4 3 6 2 200 5 3 4 2 100", "down short ")]
        [DataRow("100 20 100", "")]
        [DataRow("100 1900 100", "down short ")]
        [DataRow("100 2100 100", "down long ")]
        [DataRow("100 1500 10 1500 100", "down long ")]
        [DataRow("100 9900 100", "down long ")]
        [DataRow("100 60000", "down long held ")]
        [DataRow("0 60000 100", "")]
        [DataRow("0 60000 100 200 100", "down short ")]
        public void Bounces_and_a_button_stuck_since_the_start_are_no_presses(string durations, string expected)
        {
            var button = new Button();
            string events = "";
            bool level = false;
            long nowMs = 0;
            foreach (string duration in durations.Split(' '))
            {
                for (long endMs = nowMs + int.Parse(duration); nowMs < endMs; nowMs++)
                {
                    ButtonEvent happened = button.Sample(level, nowMs);
                    if (happened != ButtonEvent.None)
                    {
                        events += happened == ButtonEvent.Down ? "down " : happened == ButtonEvent.ShortPress ? "short "
                            : happened == ButtonEvent.LongPress ? "long " : "held ";
                    }
                }

                level = !level;
            }

            Assert.AreEqual(expected, events);
        }
    }
}
