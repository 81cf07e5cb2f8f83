using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using Mono.Cecil;
using Mono.Cecil.Cil;
using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Interferometry;
using SnowRadar.Dsp.Polarimetry;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Tests.Numerics;
using SnowRadar.Dsp.Tests.Scenes;
using MethodDefinition = Mono.Cecil.MethodDefinition;
using ModuleDefinition = Mono.Cecil.ModuleDefinition;

namespace SnowRadar.Dsp.Tests;

/// <summary>What a microcontroller needs of the core, beyond compiling.</summary>
// Alone, so that no collection caused by another test disturbs the count of allocated bytes.
[CollectionDefinition(nameof(NanoFrameworkTests), DisableParallelization = true)]
[Collection(nameof(NanoFrameworkTests))]
public class NanoFrameworkTests(ITestOutputHelper output)
{
    private const int InvalidOperation = 1,
        DivisionByZeroOnX64 = 4,
        DivisionByZeroOnArm = 2;

    private delegate int FloatingPointFlags(int mask);

    public static TheoryData<int> Lanes => [.. AllKernels.Lanes];

    [Fact]
    public void The_assembly_has_nothing_that_the_interpreter_cannot_load()
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, "SnowRadar.Dsp.Nano.dll")));
        MetadataReader metadata = file.GetMetadataReader();

        Assert.Equal(
            ["mscorlib"],
            metadata.AssemblyReferences.Select(handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name))
        );
        Assert.Contains(
            nameof(Scatterometer),
            metadata.TypeDefinitions.Select(handle => metadata.GetString(metadata.GetTypeDefinition(handle).Name))
        );
        Assert.Equal(0, metadata.GetTableRowCount(TableIndex.GenericParam));
        Assert.Equal(0, metadata.GetTableRowCount(TableIndex.MethodSpec));
        for (int row = 1; row <= metadata.GetTableRowCount(TableIndex.TypeSpec); row++)
        {
            BlobReader signature = metadata.GetBlobReader(
                metadata.GetTypeSpecification(MetadataTokens.TypeSpecificationHandle(row)).Signature
            );
            Assert.DoesNotContain(
                signature.ReadSignatureTypeCode(),
                new[] { SignatureTypeCode.Array, SignatureTypeCode.GenericTypeInstance }
            );
        }
    }

    [Fact]
    public void Only_library_members_that_have_run_on_the_interpreter_are_used()
    {
        string[] allowed =
        [
            "Object..ctor",
            "ArgumentException..ctor",
            "Double.IsNaN",
            "Double.IsInfinity",
            "Array.Clear",
            "Array.Copy",
            "BitConverter.DoubleToInt64Bits",
            "BitConverter.Int64BitsToDouble",
        ];
        using ModuleDefinition module = NanoModule();

        string[] used =
        [
            .. module
                .GetMemberReferences()
                .Where(member => !member.DeclaringType.Name.EndsWith("Attribute", StringComparison.Ordinal))
                .Select(member => $"{member.DeclaringType.Name}.{member.Name}"),
        ];

        Assert.Contains("Array.Clear", used);
        Assert.Empty(used.Except(allowed));
    }

    [Fact]
    public void No_opcode_is_used_that_the_interpreter_lacks()
    {
        string[] banned = "arglist cpblk initblk jmp calli ckfinite localloc mkrefany refanytype refanyval readonly.".Split(' ');
        using ModuleDefinition module = NanoModule();

        HashSet<string> used =
        [
            .. module
                .GetTypes()
                .SelectMany(type => type.Methods.Where(method => method.HasBody))
                .SelectMany(method => method.Body.Instructions.Select(instruction => instruction.OpCode.Name)),
        ];

        Assert.Contains("ldelem.r4", used);
        Assert.Empty(banned.Except(typeof(OpCodes).GetFields().Select(field => ((OpCode)field.GetValue(null)).Name)));
        Assert.Empty(used.Intersect(banned));
    }

    /// <summary>The interpreter takes NaN to be greater than anything, so only "less" may decide what is a peak.</summary>
    [Fact]
    public void Peaks_are_found_without_asking_whether_a_power_is_greater()
    {
        using ModuleDefinition module = NanoModule();
        MethodDefinition isPeak = module.GetType(typeof(RangeProfile).FullName).Methods.Single(method => method.Name == "IsPeak");

        // The compiler writes a < b as clt, or as a jump unless it holds; and a > b likewise.
        Code first = isPeak.Body.Instructions.Select(instruction => instruction.OpCode.Code).First(IsComparison);

        Assert.Contains(first, new[] { Code.Clt, Code.Bge_Un, Code.Bge_Un_S, Code.Blt, Code.Blt_S });

        static bool IsComparison(Code code) => code.ToString()[..3] is "Clt" or "Cgt" or "Blt" or "Ble" or "Bgt" or "Bge";
    }

    [Theory, MemberData(nameof(Lanes))]
    public void Nothing_is_allocated_after_set_up_on_dotnet(int lanes)
    {
        long BytesOfFirstUse()
        {
            Action work = EveryPath(AllKernels.With(lanes));
            long before = GC.GetAllocatedBytesForCurrentThread();
            work();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The runtime allocates whenever it loads a type or compiles a method again. The core would do so for every new radar.
        Assert.Contains(0, Enumerable.Range(0, 5).Select(_ => BytesOfFirstUse()));
    }

    /// <summary>
    /// The interpreter throws on the first, and orders the second's NaN wrongly. The processor's sticky flags show both.
    /// </summary>
    [Fact]
    public void Nothing_divides_by_zero_or_makes_a_NaN()
    {
        Assert.SkipUnless(NativeLibrary.TryLoad("libm.so.6", out nint libm), "This needs the GNU C library.");
        FloatingPointFlags Import(string name) =>
            Marshal.GetDelegateForFunctionPointer<FloatingPointFlags>(NativeLibrary.GetExport(libm, name));
        FloatingPointFlags clear = Import("feclearexcept"),
            raised = Import("fetestexcept");
        int mask =
            InvalidOperation
            | (RuntimeInformation.ProcessArchitecture == Architecture.X64 ? DivisionByZeroOnX64 : DivisionByZeroOnArm);
        Action work = EveryPath(new Kernels());
        work();

        // The compiler raises these flags too, whenever it replaces a hot loop on this thread. The core would do so every time.
        int FlagsAfter(Action action)
        {
            clear(mask);
            action();
            return raised(mask);
        }
        Assert.Contains(0, Enumerable.Range(0, 20).Select(_ => FlagsAfter(work)));
        Assert.DoesNotContain(0, Enumerable.Range(0, 3).Select(zero => FlagsAfter(() => GC.KeepAlive(1.0 / (zero - zero)))));
    }

    [Fact]
    public void One_polarisation_of_201_points_and_16_spots_fits_in_160_KB_with_its_sweeps()
    {
        var bench = new TestRadar();
        bench.Calibrated();
        long before = GC.GetAllocatedBytesForCurrentThread();

        _ = new Scatterometer(bench.Setup(spots: 16), new Kernels());
        long core = GC.GetAllocatedBytesForCurrentThread() - before;
        for (int sweep = 0; sweep < 17; sweep++)
            _ = new Sweep(bench.Grid, Channels.Vv);
        long whole = GC.GetAllocatedBytesForCurrentThread() - before;

        output.WriteLine($"The core takes {core} bytes, and {whole} with 16 spots and a sky sweep.");
        Assert.InRange(whole, 1, 160_000);
    }

    private static ModuleDefinition NanoModule() =>
        ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, "SnowRadar.Dsp.Nano.dll"));

    /// <summary>Calibrations good and bad, and looks that move the gate, drop sweeps, or hold nothing at all.</summary>
    private static Action EveryPath(Kernels kernels)
    {
        var bench = new TestRadar { Channels = Channels.All };
        Sweep target = bench.Target(),
            sky = bench.Sky(),
            loop = bench.Loop(),
            zeros = new(bench.Grid, Channels.All);
        LookSweeps plain = bench.Look(6),
            spiked = (bench with { IncidenceDeg = 0, SnowDepthM = 2 }).Look(6);
        LookSweeps firn = bench.Look(6, bench.Surface(1).WithVolume(1, 0.2, 10, 0.2));
        TestRadar nadir = bench with { IncidenceDeg = 0 };
        Ground crusted = nadir.Surface(2).Plus(nadir.Surface(1.7), 5).Plus(nadir.Surface(-0.2), 5).Plus(nadir.Surface(-0.5), 2);
        (plain.Reference, spiked.Sky, firn.GateStopM, firn.Reference) = (loop, null, 25, zeros);
        spiked.Spots[1][Polarisation.Vv].Re[99] = 3;
        LookSweeps[] looks =
        [
            plain,
            spiked,
            firn,
            nadir.Look(6, crusted),
            nadir.Look(1, crusted),
            new([sky, sky]),
            new([sky, zeros]) { Sky = sky, IncidenceDeg = 85 },
            new([target]) { Sky = zeros },
        ];
        Scatterometer[] radars = [new(bench.Setup(), kernels), new(bench.Setup(separate: true), kernels)];
        MuellerSpectrum[] spectra = [new(radars[0], 0), new(radars[1], 0)];
        (CalibrationTarget sphere, CalibrationTarget corner) = (new ConductingSphere(0.3), new Trihedral(0.2));
        (Profiler profiler, Echo[] echoes) = (Profiler.Multitaper(bench.Grid, 2), new Echo[4]);
        LookSummary[] summaries = [.. looks.Select(_ => new LookSummary())];
        var advice = new ScanAdvice();
        Interferometer[] phases = [new(radars[0]), new(radars[1])];
        return () =>
        {
            for (int which = 0; which < radars.Length; which++)
            {
                Scatterometer radar = radars[which];
                radar.Calibrate(sphere, 9, sky, sky);
                radar.Calibrate(sphere, 9, target, null, zeros);
                if (radar.Calibrate(corner, 9, target, sky, loop) != CalibrationStatus.Calibrated)
                    Assert.Fail("Not calibrated.");
                for (int look = 0; look < 2 * looks.Length; look++)
                {
                    int place = look % looks.Length;
                    advice.Gather(summaries, summaries.Length, place);
                    looks[place].Advice = look == place ? null : advice;
                    if (radar.Measure(looks[place]) != MeasureStatus.Measured)
                        Assert.Fail("Not measured.");
                    summaries[place].Take(radar.Result);
                    spectra[which].Compute();
                    _ = spectra[which].At(0).Alpha + radar.Result.Bands[0].Mueller.CrossToCo;
                    phases[which]
                        .TryCompare(looks[place % 2 * place], looks[place], 0, new EchoSpan(radar.Result.Bands[0]), look);
                }
            }
            profiler.Compute(zeros[Polarisation.Vv]);
            profiler.Add(target[Polarisation.Vv], 1);
            profiler.FindEchoes(30, echoes);
        };
    }
}
