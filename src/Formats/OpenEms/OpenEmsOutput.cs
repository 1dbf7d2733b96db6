using System.Numerics;
using PureHDF;

namespace LoopBench.Formats;

/// <summary>Reads what the programs openEMS and nf2ff leave in their folder.</summary>
internal sealed class OpenEmsOutput(string folder, MeshedLayout meshed)
{
    private const double FreeSpaceOhms = Physics.Permeability * Physics.SpeedOfLight;

    /// <summary>A time and a value on each line, after a heading of comments.</summary>
    public PortSignal Signal(string name)
    {
        var rows = File.ReadLines(Path.Combine(folder, name))
            .Where(line => line.Length > 0 && line[0] != '%')
            .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .ToArray();
        double Number(string[] row, int column) =>
            row.Length > column
            && double.TryParse(row[column], NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
                ? value
                : throw new IOException("openEMS gave no number for the port. Give another --mesh.");
        return rows.Length > 1
            ? new PortSignal(
                Array.ConvertAll(rows, row => Number(row, 0)),
                Array.ConvertAll(rows, row => Number(row, 1))
            )
            : throw new IOException("openEMS recorded nothing at the port. Check that the disk is not full.");
    }

    public SolverRun Fed(double[] hertz)
    {
        var losses = new SolverLosses(meshed);
        FieldPoint WithLoss(FieldPoint point, int index)
        {
            var lostWatts = meshed
                .Layers.Where(layer => layer.Wires.Any())
                .Sum(layer =>
                    losses.InCopper(layer, OnEdges(OpenEmsInput.CurrentsOn(layer.Layer), index), point.Hertz)
                );
            if (meshed.Layout.Substrate is not null)
                lostWatts += losses.InSubstrate(OnEdges(OpenEmsInput.Substrate, index), point.Hertz);
            return point with { LostWatts = lostWatts };
        }
        var run = Lossless(hertz);
        return run with { Fields = [.. run.Fields.Select(WithLoss)] };
    }

    public DrivenRun Driven(double[] hertz) =>
        new(Lossless(hertz), Signal(OpenEmsInput.DriveVoltage), Signal(OpenEmsInput.DriveCurrent));

    private SolverRun Lossless(double[] hertz)
    {
        FieldPoint At(double frequency, int index)
        {
            var theta = FarField("E_theta", index);
            var phi = FarField("E_phi", index);

            // The fields are peak values at one metre.
            var meanSquare = PatternGrid.Mean(point => theta[point].Power() + phi[point].Power());
            var watts = 4 * Math.PI * meanSquare / (2 * FreeSpaceOhms);
            return new FieldPoint(frequency, watts, LostWatts: 0, PatternGrid.Of(theta, phi));
        }
        return new SolverRun(Signal(OpenEmsInput.Voltage), Signal(OpenEmsInput.Current), [.. hertz.Select(At)]);
    }

    /// <summary>Whatever its precision.</summary>
    private static double[] Numbers(IH5Dataset dataset) =>
        dataset.Type.Size == sizeof(double)
            ? dataset.Read<double[]>()
            : Array.ConvertAll(dataset.Read<float[]>(), value => (double)value);

    private static Complex[] Values(IH5Group file, string path, int index)
    {
        var name = Invariant($"{path}/FD/f{index}");
        if (!file.LinkExists($"{name}_real"))
            throw new IOException("This openEMS writes its fields in a form that is not known. Use 0.0.35 or 0.0.36.");
        var real = Numbers(file.Dataset($"{name}_real"));
        var imaginary = Numbers(file.Dataset($"{name}_imag"));
        return [.. real.Zip(imaginary, (re, im) => new Complex(re, im))];
    }

    /// <summary>The file has θ running fastest.</summary>
    private Complex[] FarField(string component, int index)
    {
        using var file = H5File.OpenRead(Path.Combine(folder, $"{OpenEmsInput.FarField}.h5"));
        var values = Values(file, $"nf2ff/{component}", index);
        return
        [
            .. Enumerable
                .Range(0, PatternGrid.Points)
                .Select(point => values[point % PatternGrid.Phis * PatternGrid.Thetas + point / PatternGrid.Phis]),
        ];
    }

    /// <summary>The file has x running fastest, then y, z and the component. Its own lines are in metres.</summary>
    private EdgeField OnEdges(string name, int index)
    {
        using var file = H5File.OpenRead(Path.Combine(folder, $"{name}.h5"));
        (int First, int Count) Lines(string axis, double[] all)
        {
            var own = Numbers(file.Dataset($"Mesh/{axis}"));
            return (MeshAxis.Nearest(all, 1e3 * own[0]), own.Length);
        }
        var across = Lines("x", meshed.Mesh.X);
        var up = Lines("y", meshed.Mesh.Y);
        var through = Lines("z", meshed.Mesh.Z);
        var values = Values(file, "FieldData", index);
        return (at, z, axis) =>
        {
            var plane = axis * through.Count + z - through.First;
            return values[(plane * up.Count + at.Y - up.First) * across.Count + at.X - across.First];
        };
    }
}
