using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Formats;
using SnowRadar.Formats.Files;

namespace SnowRadar.Cli.Nodes;

/// <summary>Keeps emulated and real data apart. A real radar with an emulator's calibration would give plausible numbers.</summary>
internal static class NodeFolder
{
    /// <summary>Locks a node's data folder. One that holds no sweeps yet becomes a folder of the kind asked for.</summary>
    /// <exception cref="InputException">It holds sweeps of the other kind.</exception>
    public static IDisposable Claim(string folder, bool isSimulated, bool needsDisk = true)
    {
        IDisposable folderLock = needsDisk ? DataFolder.Lock(folder, "node") : DataFolder.LockEvenIfReadOnly(folder, "node");
        try
        {
            Mark(folder, isSimulated);
            return folderLock;
        }
        catch
        {
            folderLock.Dispose();
            throw;
        }
    }

    private static void Mark(string folder, bool isSimulated)
    {
        string marker = Path.Combine(folder, "simulated");
        if (File.Exists(marker) == isSimulated)
            return;
        if (HoldsFiles(ArchiveSettings.FolderIn(folder)) || HoldsFiles(CalibrationStore.FolderIn(folder)))
        {
            string cause = isSimulated
                ? "this folder holds data of real devices, and this run emulates them."
                : "this folder holds data of emulated devices, and these settings are for real ones.";
            throw new InputException($"{cause} Give this run a folder of its own with --data.", folder);
        }

        if (isSimulated)
            File.WriteAllText(marker, "The data in this folder come from emulated devices.\n");
        else
            File.Delete(marker);
    }

    private static bool HoldsFiles(string folder) =>
        Directory.Exists(folder) && Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories).Any();
}
