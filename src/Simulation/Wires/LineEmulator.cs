using System.Text;

namespace SnowRadar.Simulation.Wires;

/// <summary>A device whose commands are lines of text.</summary>
/// <param name="time">The device's clock.</param>
/// <param name="endings">Each of these characters ends a command.</param>
public abstract class LineEmulator(TimeProvider time, string endings = "\n") : WireEmulator(time)
{
    private const int MaxLineLength = 4096;

    private readonly StringBuilder _line = new();

    /// <param name="line">Without its ending or the white space around it. May be empty.</param>
    protected abstract void Execute(string line);

    protected override void Receive(ReadOnlySpan<byte> bytes)
    {
        foreach (byte next in bytes)
        {
            if (endings.Contains((char)next))
            {
                string line = _line.ToString().Trim();
                _line.Clear();
                Execute(line);
            }
            else if (_line.Length < MaxLineLength)
            {
                _line.Append((char)next);
            }
        }
    }

    protected override void OnConnected(bool isNewSocket)
    {
        if (isNewSocket)
            _line.Clear();
    }

    protected override void OnPowerUp() => _line.Clear();
}
