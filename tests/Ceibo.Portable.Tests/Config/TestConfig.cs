using Ceibo.Config;
using Ceibo.Portable.Tests.Json;

namespace Ceibo.Portable.Tests.Config
{
    internal static class TestConfig
    {
        /// <summary>The smallest valid config, with these members added.</summary>
        public static GatewayConfig With(string members)
        {
            return ConfigReader.Read(
                JsonInput.Bytes("{'gateway':'g','broker':{'host':'h'}" + (members == "" ? "" : "," + members) + "}"));
        }
    }
}
