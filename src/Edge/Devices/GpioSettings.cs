using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Devices;

public enum GpioDriverKind
{
    Auto,
    Libgpiod1,
    Libgpiod2,
    Sysfs,
}

/// <summary>The <c>[gpio]</c> table. The library's own choice fails on a Pi 5 under Debian 13, so it is made here.</summary>
/// <param name="Chip">Null looks for the chip behind a Raspberry Pi's header.</param>
public sealed record GpioSettings(GpioDriverKind Driver = GpioDriverKind.Auto, int? Chip = null)
{
    private const int HeaderLines = 54;

    public static GpioSettings Read(SettingsTable table) =>
        new(table.Choice<GpioDriverKind>("driver", GpioDriverKind.Auto), table.OptionalWholeNumber("chip", 0, 255));

    /// <exception cref="IOException">There is no such driver or chip.</exception>
    public GpioController Open()
    {
        try
        {
            return new GpioController(CreateDriver());
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            throw new IOException(
                $"GPIO cannot be opened: {failure.GetBaseException().Message.TrimEnd('.')}. "
                    + "Install the package gpiod, add this user to "
                    + "the group gpio, and check driver and chip under [gpio] against gpiodetect",
                failure
            );
        }
    }

    /// <summary>
    /// A Pi 5's header has been chip 0 and chip 4, but has always had 54 lines. Earlier boards have it as chip 0.
    /// </summary>
    internal static int FindHeader(IEnumerable<(int Id, int Lines)> chips) =>
        chips.FirstOrDefault(chip => chip.Lines == HeaderLines).Id;

#pragma warning disable SDGPIO0001 // The driver for libgpiod 2 is marked experimental, but Debian 13 has no other.
    private GpioDriver CreateDriver()
    {
        bool hasVersion2 = System.Runtime.InteropServices.NativeLibrary.TryLoad("libgpiod.so.3", out _);
        static int Header(IEnumerable<GpioChipInfo> chips) => FindHeader(chips.Select(chip => (chip.Id, chip.NumLines)));
        return Driver switch
        {
            GpioDriverKind.Sysfs => new SysFsDriver(),
            GpioDriverKind.Libgpiod2 => new LibGpiodV2Driver(Chip ?? Header(LibGpiodV2Driver.GetAvailableChips())),
            GpioDriverKind.Auto when hasVersion2 => (this with { Driver = GpioDriverKind.Libgpiod2 }).CreateDriver(),
            _ => new LibGpiodDriver(Chip ?? Header(LibGpiodDriver.GetAvailableChips())),
        };
    }
#pragma warning restore SDGPIO0001
}
