using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace TestBench.Reports.Evidence;

/// <summary>An ECDSA or RSA key in PEM. Its signatures are those of <c>openssl dgst -sha256 -sign</c>.</summary>
internal sealed class SigningKey : IDisposable
{
    /// <summary>The environment variable that opens an encrypted private key, so that no rig file holds the password.</summary>
    public const string PasswordVariable = "TESTBENCH_KEY_PASSWORD";

    private const int ShortestRsaBits = 2048;

    private readonly AsymmetricAlgorithm _key;

    private SigningKey(AsymmetricAlgorithm key) => _key = key;

    public string PublicPem => _key.ExportSubjectPublicKeyInfoPem() + "\n";

    /// <summary>The SHA-256 of the public key in DER, short enough to compare over the phone.</summary>
    public string Fingerprint => Convert.ToHexStringLower(SHA256.HashData(_key.ExportSubjectPublicKeyInfo()));

    public static SigningKey LoadPrivate(string path) => LoadPrivate(path, Environment.GetEnvironmentVariable(PasswordVariable));

    public static SigningKey LoadPrivate(string path, string? password)
    {
        string pem = Read(path);
        if (!pem.Contains("PRIVATE KEY-----", StringComparison.Ordinal))
        {
            throw new ReportException($"{path} holds no private key in PEM form, so it cannot sign");
        }

        if (!pem.Contains("BEGIN ENCRYPTED", StringComparison.Ordinal))
        {
            return Import(path, key => key.ImportFromPem(pem));
        }

        return password is null
            ? throw new ReportException($"{path} is encrypted; put its password in the environment variable {PasswordVariable}")
            : Import(path, key => key.ImportFromEncryptedPem(pem, password), $", or {PasswordVariable} is wrong");
    }

    /// <summary>Takes a public key, an X.509 certificate, or a private key that is not encrypted.</summary>
    public static SigningKey LoadPublic(string path)
    {
        string pem = Read(path);
        return Import(path, key =>
        {
            using var certificate = pem.Contains("BEGIN CERTIFICATE", StringComparison.Ordinal)
                ? X509Certificate2.CreateFromPem(pem)
                : null;
            key.ImportFromPem(certificate is null
                ? pem
                : PemEncoding.WriteString("PUBLIC KEY", certificate.PublicKey.ExportSubjectPublicKeyInfo()));
        });
    }

    public byte[] Sign(byte[] data) => _key is RSA rsa
        ? rsa.SignData(data, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1)
        : ((ECDsa)_key).SignData(data, HashAlgorithmName.SHA256, DSASignatureFormat.Rfc3279DerSequence);

    public bool Verifies(byte[] data, byte[] signature) => _key is RSA rsa
        ? rsa.VerifyData(data, signature, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1)
        : ((ECDsa)_key).VerifyData(data, signature, HashAlgorithmName.SHA256, DSASignatureFormat.Rfc3279DerSequence);

    public void Dispose() => _key.Dispose();

    private static string Read(string path) => ReportException.Guard($"cannot read the key {path}", () => File.ReadAllText(path));

    private static SigningKey Import(string path, Action<AsymmetricAlgorithm> import, string otherCause = "")
    {
        foreach (var create in (Func<AsymmetricAlgorithm>[])[ECDsa.Create, RSA.Create])
        {
            var key = create();
            try
            {
                import(key);
            }
            catch (Exception e) when (e is CryptographicException or ArgumentException or NotSupportedException)
            {
                key.Dispose();
                continue;
            }

            return key is RSA { KeySize: < ShortestRsaBits }
                ? throw new ReportException(
                    $"{path}: an RSA key of {key.KeySize} bits is too weak; use {ShortestRsaBits} or more")
                : new SigningKey(key);
        }

        throw new ReportException($"{path} is not one ECDSA or RSA key in PEM form{otherCause}");
    }
}
