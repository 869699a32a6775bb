using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Ceibo.Common;
using Ceibo.Config;

namespace Ceibo.Flashing;

/// <summary>The config and the PEM files that it names, checked, under the names that the board looks for.</summary>
internal sealed record BoardFiles(GatewayConfig Config, OrderedDictionary<string, byte[]> Contents)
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

        return new BoardFiles(loaded.Config, contents);

        string Add(string key, string name)
        {
            if (name == ConfigStore.InstalledName || StagedFiles.LoaderFiles().Contains(name))
            {
                throw new InputException($"broker.{key} names {name}, which is a file of the gateway's own. Rename it.");
            }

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

    /// <summary>
    /// Refuses a runtime whose Ethernet port takes one of the config's pins, or that is not the one that the config names.
    /// </summary>
    public void CheckTarget(string target)
    {
        var pins = Config.Pins;
        if (pins.Ethernet is not null && pins.Ethernet != target)
        {
            throw new InputException($"--target is {target}, but the config's pins.ethernet is {pins.Ethernet}. Leave --target out.");
        }

        int[] used = [pins.RadioRx, pins.RadioTx, pins.RadioReset, pins.Button, pins.Led, pins.Watchdog];
        if (EthernetPins.Targets().Contains(target) && used.Where(gpio => EthernetPins.IsTaken(target, gpio)).ToArray() is [_, ..] taken)
        {
            throw new InputException(
                $"The Ethernet port of {target} takes GPIO {string.Join(", ", taken)}, which the config's pins use. "
                    + $"Add \"ethernet\": \"{target}\" to pins, and ceibo check will name the pins that are free.");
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
