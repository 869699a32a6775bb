using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Ceibo.Common;
using Ceibo.Config;

namespace Ceibo.Flashing;

/// <summary>The config and the PEM files that it names, checked, under the names that the board looks for.</summary>
internal sealed record BoardFiles(string GatewayName, OrderedDictionary<string, byte[]> Contents)
{

    public static BoardFiles Load(string configPath, Action<string> warn)
    {
        var loaded = CheckedConfig.Load(configPath);
        var broker = loaded.Config.Broker;
        var contents = new OrderedDictionary<string, byte[]> { [ConfigStore.InstalledName] = loaded.Bytes };

        if (broker.CaFile is not null)
        {
            CheckAuthority(broker.CaFile, Add("ca_file", broker.CaFile));
        }
        else if (broker.Tls)
        {
            warn("a board trusts no authority by itself, so TLS will fail. Name the broker's root certificate in broker.ca_file.");
        }

        if (broker.CertFile is not null && broker.KeyFile is not null)
        {
            CheckIdentity(Add("cert_file", broker.CertFile), Add("key_file", broker.KeyFile));
        }

        if (broker.Host is "localhost"
            || (System.Net.IPAddress.TryParse(broker.Host, out var address) && System.Net.IPAddress.IsLoopback(address)))
        {
            warn($"on the board, broker.host {broker.Host} is the board itself. Give the broker's name or address on the network.");
        }

        return new BoardFiles(loaded.Config.Name, contents);

        string Add(string key, string name)
        {
            var path = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(configPath))!, name);
            if (!File.Exists(path))
            {
                throw new InputException($"broker.{key} names {name}, which is not beside the config. Copy it to {path}.");
            }

            // The board's parser takes plain UTF-8, whatever the editor saved.
            var pem = TextFile.Read(path);
            contents[name] = Encoding.UTF8.GetBytes(pem);
            return pem;
        }
    }

    private static void CheckAuthority(string name, string pem)
    {
        var problem =
            $"broker.ca_file: {name} holds no PEM certificate. Convert a DER file with: openssl x509 -inform der -in FILE -out ca.pem";
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(pem);
        }
        catch (CryptographicException error)
        {
            throw new InputException(problem, error);
        }

        if (certificates.Count == 0)
        {
            throw new InputException(problem);
        }
    }

    private static void CheckIdentity(string certificatePem, string keyPem)
    {
        try
        {
            X509Certificate2.CreateFromPem(certificatePem, keyPem).Dispose();
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException(
                "broker.cert_file and broker.key_file must be a PEM certificate and its own key, with no passphrase.", error);
        }
    }
}
