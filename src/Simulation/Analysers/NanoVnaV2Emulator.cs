using System.Buffers.Binary;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Simulation.Wires;

namespace SnowRadar.Simulation.Analysers;

/// <summary>A NanoVNA V2 or LiteVNA. Its sweep never stops, and its queue keeps the oldest records when it is full.</summary>
public sealed class NanoVnaV2Emulator(IPortSignal signal, TimeProvider time, bool isLite = true)
    : WireEmulator(time),
        IFreeRunning
{
    private const int QueueDepth = 127,
        Reference = 1 << 30;

    private static readonly TimeSpan PerPoint = TimeSpan.FromMicroseconds(400);

    private static readonly (double, double) FactorySweep = (100e6, 900e6);

    private readonly byte[] _registers = new byte[256];
    private readonly List<byte> _command = [];
    private readonly Queue<(int Index, Trace S11, Trace S21)> _queue = [];
    private bool _missesRead,
        _isTold,
        _hasIdentity;
    private int _index;

    /// <summary>Beyond this the count of points is clamped without a word, though its register keeps what was written.</summary>
    public int MostPoints { get; set; } = isLite ? 65_535 : 1024;

    /// <summary>Firmware up to 20200619 has 64. Higher addresses wrap, so its variant lies under the queue's address.</summary>
    public int RegisterCount { get; set; } = 256;

    /// <summary>Readings averaged at each point. It stays as it was left on the unit's screen.</summary>
    public int Averages { get; set; } = 1;

    /// <summary>Above 140 MHz, from 0 to 3 in steps of 3 dB. It too stays as it was left.</summary>
    public int PowerLevel { get; set; } = 3;

    (double StartHz, double StopHz)? IFreeRunning.FreeSweep =>
        _isTold ? (StartHz, StartHz + (Points - 1) * StepHz) : FactorySweep;

    private double StartHz => BinaryPrimitives.ReadUInt64LittleEndian(_registers) % 10_000_000_000;

    private double StepHz => BinaryPrimitives.ReadUInt64LittleEndian(_registers.AsSpan(0x10)) % 10_000_000_000;

    private int Points => Math.Clamp((int)BinaryPrimitives.ReadUInt16LittleEndian(_registers.AsSpan(0x20)), 1, MostPoints);

    protected override void OnConnected(bool isNewSocket) => _missesRead = true;

    protected override void OnPowerUp()
    {
        Array.Clear(_registers);
        (_isTold, _hasIdentity) = (false, false);
        _command.Clear();
        _queue.Clear();
    }

    protected override void Receive(ReadOnlySpan<byte> bytes)
    {
        if (!_hasIdentity)
            Store(0xF0, isLite ? [2, 1, 2, 2, 2] : [2, 1, 4, 1, 3]);
        _hasIdentity = true;
        foreach (byte next in bytes)
        {
            _command.Add(next);
            int length = _command[0] switch
            {
                >= 0x10 and <= 0x13 => 2,
                0x18 => 3,
                >= 0x20 and <= 0x23 => 2 + (1 << (_command[0] & 3)),
                0x28 => _command.Count < 3 ? 3 : 3 + _command[2],
                _ => 1,
            };
            if (_command.Count < length)
                continue;
            Execute([.. _command]);
            _command.Clear();
        }
    }

    private void Execute(ReadOnlySpan<byte> command)
    {
        switch (command)
        {
            case [0x0D]:
                Send("2");
                break;
            case [>= 0x10 and <= 0x13, var address]:
                for (int i = 0; i < 1 << (command[0] & 3) && !_missesRead; i++)
                    Send([_registers[(address + i) % RegisterCount]]);
                _missesRead = false;
                break;
            case [0x18, 0x30, var count]:
                SendRecords(count == 0 ? Points : count);
                break;
            case [>= 0x20 and <= 0x23, 0x30, .. var value]:
                Store(0x30, value);

                // The sweep has run on meanwhile, so the next record has any index.
                _queue.Clear();
                _index = (int)(Now / PerPoint % Points);
                break;
            case [>= 0x20 and <= 0x23, var address, .. var value]:
                Store(address, value);
                _isTold = true;
                if (address % RegisterCount == 0x40)
                    Averages = Math.Max(1, (int)value[0]);
                if (address % RegisterCount == 0x42)
                    PowerLevel = value[0] & 3;
                break;
        }
    }

    private void Store(int address, ReadOnlySpan<byte> value)
    {
        for (int i = 0; i < value.Length; i++)
            _registers[(address + i) % RegisterCount] = value[i];
    }

    private void SendRecords(int count)
    {
        StayBusy(Math.Max(0, count - _queue.Count) * Averages * PerPoint);
        Fill(count + QueueDepth);
        Span<byte> record = stackalloc byte[32];
        for (int sent = 0; sent < count; sent++)
        {
            (int index, Trace s11, Trace s21) = _queue.Dequeue();
            ReadOnlySpan<float> waves = [1, 0, s11.Re[index], s11.Im[index], s21.Re[index], s21.Im[index]];
            for (int i = 0; i < waves.Length; i++)
                BinaryPrimitives.WriteInt32LittleEndian(record[(4 * i)..], (int)Math.Round((double)waves[i] * Reference));
            BinaryPrimitives.WriteUInt16LittleEndian(record[24..], (ushort)index);
            byte checksum = 0x46;
            foreach (byte value in record[..31])
                checksum = (byte)(checksum ^ ((checksum << 1) | 1) ^ value);
            record[31] = checksum;
            Send(record);
        }
    }

    /// <summary>What is left in the queue was measured now, and so will be stale once the antenna has moved.</summary>
    private void Fill(int wanted)
    {
        if (_queue.Count >= wanted)
            return;
        int points = Points;
        Trace Sweep(string parameter) => signal.Sweep(parameter, StartHz, StartHz + (points - 1) * StepHz, points);
        (Trace s11, Trace s21) = (Sweep("S11"), Sweep("S21"));
        for (; _queue.Count < wanted; _index = (_index + 1) % points)
            _queue.Enqueue((_index % points, s11, s21));
    }
}
