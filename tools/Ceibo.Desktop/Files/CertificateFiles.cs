using System.Text;
using Ceibo.Common;
using Ceibo.Config;
using Ceibo.Ports;

namespace Ceibo.Desktop.Files;

/// <summary>
/// The board keeps its certificates in the one folder that it has. On the desktop they lie beside
/// the config, so the names that the config gives are read from there and all else from the data folder.
/// </summary>
internal sealed class CertificateFiles(IFileStore data, string configFolder, BrokerConfig broker) : IFileStore
{
    public string[] List() => data.List();

    // A remote change may name a certificate that the config in use does not.
    public int Length(string name) => IsCertificate(name) || Path.GetExtension(name) is ".pem" or ".crt" or ".cer" or ".key"
        ? ReadBesideConfig(name)?.Length ?? data.Length(name)
        : data.Length(name);

    public byte[]? Read(string name) => IsCertificate(name) ? ReadBesideConfig(name) : data.Read(name);

    public bool Write(string name, byte[] bytes, int count) => data.Write(name, bytes, count);

    public bool Append(string name, byte[] bytes, int count) => data.Append(name, bytes, count);

    public bool Delete(string name) => data.Delete(name);

    private bool IsCertificate(string name) => name == broker.CaFile || name == broker.CertFile || name == broker.KeyFile;

    private byte[]? ReadBesideConfig(string name)
    {
        try
        {
            return Encoding.UTF8.GetBytes(TextFile.Read(Path.Combine(configFolder, name)));
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
