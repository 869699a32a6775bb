using Ceibo.Config;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.Config
{
    [TestClass]
    public class TerrainConfigTests
    {
        [TestMethod]
        public void A_loss_is_kept_to_a_tenth_of_a_dB_for_any_id()
        {
            var terrain = new TerrainConfig(id: 5, count: 2);
            terrain.Set(0, TerrainConfig.CoordinatorId, 3.26);
            terrain.Set(1, LimitConfig.MostNodes, TerrainConfig.MaxLossDb);

            Assert.AreEqual(33, (int)((terrain.LossDb(TerrainConfig.CoordinatorId) * 10) + 0.5));
            Assert.AreEqual(100, (int)terrain.LossDb(LimitConfig.MostNodes));
            Assert.IsTrue(terrain.LossDb(1) == 0 && new TerrainConfig(id: 1, count: 0).LossDb(0) == 0);
        }
    }
}
