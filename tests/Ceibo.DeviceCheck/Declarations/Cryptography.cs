// Signatures only, from nanoFramework.System.Security.Cryptography.

namespace System.Security.Cryptography
{
    public abstract class HMACSHA256
    {
        public static extern byte[] HashData(byte[] key, byte[] source);
    }
}
