namespace TestBench.Reports;

/// <summary>A run folder cannot be read or written. The message is for the user and needs no stack trace.</summary>
internal sealed class ReportException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Does some file work, and turns a refusal of the file system into a message for the user.</summary>
    /// <param name="failure">What could not be done, such as "cannot write runs/7/run.json".</param>
    public static T Guard<T>(string failure, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new ReportException($"{failure}: {(IsDiskFull(e) ? "the disk is full" : e.Message.TrimEnd('.'))}", e);
        }
    }

    public static void Guard(string failure, Action work) => Guard(failure, () =>
    {
        work();
        return true;
    });

    // ENOSPC on Unix; ERROR_HANDLE_DISK_FULL and ERROR_DISK_FULL on Windows.
    private static bool IsDiskFull(Exception e) =>
        OperatingSystem.IsWindows() ? (e.HResult & 0xFFFF) is 39 or 112 : e.HResult == 28;
}
