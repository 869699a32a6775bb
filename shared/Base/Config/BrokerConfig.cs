namespace Ceibo.Config
{
    internal sealed class BrokerConfig
    {
        /// <summary>Stands for the password in a config that is published.</summary>
        public const string Withheld = "(withheld)";

        /// <summary>Null when there is no usable config.</summary>
        public string Host;
        public int Port = 8883;
        public bool Tls = true;
        public string Username;
        public string Password;

        /// <summary>PEM files beside the config, or null.</summary>
        public string CaFile;
        public string CertFile;
        public string KeyFile;

        public int KeepAliveS = 60;
    }
}
