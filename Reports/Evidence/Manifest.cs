using System.IO.Enumeration;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;

namespace TestBench.Reports.Evidence;

/// <summary>The SHA-256 of every file of a run folder, in the form that <c>sha256sum -c</c> checks.</summary>
internal static partial class Manifest
{
    public const string FileName = "manifest.sha256";
    public const string SignatureFileName = "manifest.sha256.sig";

    /// <summary>The public half of the signing key. It shows that a folder was signed, not by whom.</summary>
    public const string SignerFileName = "signer.pem";

    /// <summary>Hashes the folder as it is now, and signs the list if there is a key.</summary>
    public static void Seal(string folder, SigningKey? key)
    {
        if (key is not null)
        {
            File.WriteAllText(Path.Combine(folder, SignerFileName), key.PublicPem);
        }

        var files = HashFiles(folder);
        if (files.FirstOrDefault(file => !Line().IsMatch($"{file.Value}  {file.Key}")).Key is { } odd)
        {
            throw new ReportException($"{folder}: the manifest cannot cover {Wording.Plain(odd)}; remove or rename it");
        }

        byte[] manifest = Encoding.UTF8.GetBytes(string.Concat(files.Select(file => $"{file.Value}  {file.Key}\n")));
        if (key is not null)
        {
            WholeFile.Write(Path.Combine(folder, SignatureFileName), key.Sign(manifest));
        }

        WholeFile.Write(Path.Combine(folder, FileName), manifest);
    }

    public static void Unseal(string folder)
    {
        foreach (string name in (string[])[FileName, SignatureFileName, SignerFileName])
        {
            File.Delete(Path.Combine(folder, name));
        }
    }

    /// <summary>The hash of each file that a manifest covers, by its path with forward slashes. Links are not followed.</summary>
    public static SortedDictionary<string, string> HashFiles(string folder)
    {
        var everything =
            new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0, IgnoreInaccessible = false };
        var entries = new FileSystemEnumerable<FileSystemInfo>(folder, (ref entry) => entry.ToFileSystemInfo(), everything)
        {
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        };
        var hashes = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var entry in entries.Where(entry => entry is FileInfo || entry.LinkTarget is not null))
        {
            string name = Path.GetRelativePath(folder, entry.FullName).Replace(Path.DirectorySeparatorChar, '/');
            if (name is not (FileName or SignatureFileName or FolderLock.FileName))
            {
                hashes[name] = entry.LinkTarget is null ? HashFile(entry.FullName) : "a link";
            }
        }

        return hashes;
    }

    public static string HashFile(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    /// <summary>
    /// How the files differ from a manifest. Its form is held to the letter, so that no byte of it can change unseen.
    /// </summary>
    public static IEnumerable<Finding> Check(byte[] manifest, IReadOnlyDictionary<string, string> files)
    {
        string[] lines = Encoding.UTF8.GetString(manifest).Split('\n');
        var listed = new HashSet<string>();
        foreach (var (index, line) in lines.Index().SkipLast(lines[^1].Length == 0 ? 1 : 0))
        {
            var match = Line().Match(line);
            string name = match.Groups["name"].Value;
            if (!match.Success || index == lines.Length - 1 || !listed.Add(name))
            {
                yield return new Finding(FindingKind.Changed, FileName, $"line {index + 1} is damaged");
            }
            else if (!files.TryGetValue(name, out string? hash))
            {
                yield return new Finding(FindingKind.Missing, name);
            }
            else if (hash != match.Groups["hash"].Value)
            {
                yield return new Finding(FindingKind.Changed, name);
            }
        }

        foreach (string name in files.Keys.Except(listed))
        {
            yield return new Finding(FindingKind.Added, name);
        }
    }

    [GeneratedRegex(@"\A(?<hash>[0-9a-f]{64})  (?<name>[^\\\r\n]+)\z")]
    private static partial Regex Line();
}
