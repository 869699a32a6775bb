using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Ceibo.Common;

namespace Ceibo.Desktop.Mqtt;

/// <summary>Turns PEM text into certificates, with errors that say which file is at fault and never quote it.</summary>
internal static class Pem
{
    public static X509Certificate2Collection ReadAuthorities(string pem)
    {
        var authorities = new X509Certificate2Collection();
        try
        {
            authorities.ImportFromPem(pem);
        }
        catch (CryptographicException error)
        {
            throw new InputException("The CA file holds a damaged certificate.", error);
        }

        return authorities.Count > 0
            ? authorities
            : throw new InputException("The CA file holds no certificate. It must be PEM text, from -----BEGIN CERTIFICATE-----.");
    }

    /// <summary>A certificate with its key, then any intermediate certificates that follow it in the file.</summary>
    public static X509Certificate2Collection ReadIdentity(string certificatePem, string keyPem, string whose = "The client certificate")
    {
        try
        {
            using var identity = X509Certificate2.CreateFromPem(certificatePem, keyPem);
            var chain = new X509Certificate2Collection();
            chain.ImportFromPem(certificatePem);

            // Windows cannot shake hands with a key that exists only in memory, as one read from PEM does.
            chain[0] = X509CertificateLoader.LoadPkcs12(identity.Export(X509ContentType.Pkcs12), password: null);
            return chain;
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException($"{whose} and its key must be PEM text, belong together and have no passphrase.", error);
        }
    }
}
