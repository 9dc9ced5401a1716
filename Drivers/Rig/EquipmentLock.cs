using System.Security.Cryptography;
using System.Text;

namespace TestBench.Drivers.Rigs;

/// <summary>
/// Keeps two runs on one computer from taking the same equipment. The lock is the system's, on an open file, so it ends
/// with its process however that ends. The empty file that stays behind means nothing.
/// </summary>
internal static class EquipmentLock
{
    public static IDisposable Take(string resource)
    {
        // /dev/serial/by-id/... and /dev/ttyUSB0 are one port.
        string name = File.Exists(resource)
            ? File.ResolveLinkTarget(resource, returnFinalTarget: true)?.FullName ?? resource
            : resource;

        // All users must meet in one folder, so not in TMPDIR.
        string folder = OperatingSystem.IsWindows()
            ? Environment.GetFolderPath(Environment.SpecialFolder.CommonApplicationData)
            : "/tmp";
        string path = Path.Combine(
            folder, $"testbench-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)))[..16]}.lock");
        try
        {
            // Reading is enough for the lock, and is all that is allowed on a file that another user made.
            return new FileStream(
                path, File.Exists(path) ? FileMode.Open : FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (IOException e) when (File.Exists(path))
        {
            throw new BenchException(
                $"{resource} is in use by another TestBench run, or twice in this rig; wait for that run or end it", e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new BenchException($"cannot lock {resource}: {e.Message}", e);
        }
    }
}
