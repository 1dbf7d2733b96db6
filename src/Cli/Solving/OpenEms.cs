using System.Text.RegularExpressions;

namespace LoopBench.Cli;

/// <summary>Solves a plan's two meshes with openEMS.</summary>
/// <param name="show">Gets what is being done, and the share of it that is.</param>
internal sealed partial class OpenEms(string? installFolder, Action<string, double> show)
{
    /// <summary>A loop that its port damps has settled by then.</summary>
    private const double UsualSeconds = 8e-9;

    private const string FieldsInput = "fields.xml";
    private const string PatternsInput = "patterns.xml";

    private readonly SolverProgram _solver = SolverProgram.Find("openEMS", installFolder);
    private readonly SolverProgram _transform = SolverProgram.Find("nf2ff", installFolder);
    private string _version = "";

    /// <param name="folder">For the solver's own files.</param>
    /// <param name="time">
    /// How long the fields are followed. Null for the usual time, or twice that if they still ring.
    /// </param>
    public async Task<SolvedLoop> SolveAsync(
        SolvePlan plan,
        string folder,
        Duration? time,
        CancellationToken cancellation
    )
    {
        var seconds = time?.Seconds ?? UsualSeconds;
        async Task<MeshRuns> RunOnAsync(MeshedLayout meshed, string name)
        {
            Task<OpenEmsOutput> WithSourceAsync(MeshedPort? drive, string subfolder) =>
                RunAsync(plan, meshed, drive, Path.Combine(folder, subfolder), seconds, cancellation);
            var fed = (await WithSourceAsync(drive: null, name)).Fed(plan.FieldsHz);
            var driven = meshed.Drive is null ? null : await WithSourceAsync(meshed.Drive, $"{name}-driven");
            return new MeshRuns(fed, driven?.Driven(plan.FieldsHz));
        }
        var coarse = await RunOnAsync(plan.Coarse, "coarse");
        if (time is null && Ringing.Of(coarse, plan.CarrierHz).IsWorthMoreTime)
        {
            seconds *= 2;
            coarse = await RunOnAsync(plan.Coarse, "coarse");
        }
        Ringing.Of(coarse, plan.CarrierHz).RequireSettled();
        var fine = await RunOnAsync(plan.Fine, "fine");
        Ringing.Of(fine, plan.CarrierHz).RequireSettled();
        return SolveResult.Of(plan, coarse, fine, $"openEMS {_version}".Trim(), LayoutWriter.Hash(plan.Layout));
    }

    [GeneratedRegex(@"openEMS.* version v?([\w.-]{1,30})")]
    private static partial Regex Version();

    [GeneratedRegex(@"^(?:\[@.*Timestep:|Time for)\s+(\d{1,9})")]
    private static partial Regex StepsDone();

    private async Task<OpenEmsOutput> RunAsync(
        SolvePlan plan,
        MeshedLayout meshed,
        MeshedPort? drive,
        string folder,
        double seconds,
        CancellationToken cancellation
    )
    {
        var stage = Invariant($"Mesh of {meshed.Mesh.CellMm:0.###} mm, {meshed.Mesh.Cells:N0} cells");
        if (drive is not null)
            stage += ", driven at the network";

        var steps = (int)(seconds / meshed.Mesh.StepSeconds);
        void Hear(string line)
        {
            if (Version().Match(line) is { Success: true } version)
                _version = version.Groups[1].Value;
            else if (StepsDone().Match(line) is { Success: true } done)
                show(stage, Math.Min(double.Parse(done.Groups[1].Value, CultureInfo.InvariantCulture) / steps, 1));
        }
        show(stage, 0);
        if (Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
        Directory.CreateDirectory(folder);
        OpenEmsInput.Fields(meshed, drive, plan.FieldsHz, steps).Save(Path.Combine(folder, FieldsInput));
        OpenEmsInput.Patterns(meshed.Mesh, plan.FieldsHz, plan.TurnRadians).Save(Path.Combine(folder, PatternsInput));
        await _solver.RunAsync(folder, FieldsInput, OpenEmsInput.Voltage, Hear, cancellation);

        const double FinishedShare = 0.95;
        var output = new OpenEmsOutput(folder, meshed);
        if (output.Signal(OpenEmsInput.Voltage).Seconds[^1] < FinishedShare * seconds)
            throw new IOException("openEMS stopped before its time was up. Run 'loopbench solve' again.");
        await _transform.RunAsync(folder, PatternsInput, $"{OpenEmsInput.FarField}.h5", _ => { }, cancellation);
        return output;
    }
}
