using System.Numerics;

namespace LoopBench.Model;

/// <summary>What a board's network ends in, with the board's known values applied over theory.</summary>
internal sealed class LoadModel
{
    /// <summary>A VNA can read a nearly lossless antenna as having less than no resistance.</summary>
    private const double LeastOhms = 0.01;

    /// <summary>
    /// Up to this multiple of the carrier the loop is tuned, and a VNA shows its inductance and loss.
    /// </summary>
    private const double TunedWithin = 1.5;

    private readonly Board _board;
    private readonly MountedPart[] _inLoop;
    private readonly WireLoop? _wire;
    private readonly SolvedLoop? _solved;
    private readonly DrivenLoop? _driven;
    private readonly double _extraHenries;
    private readonly double _extraOhms;

    /// <param name="capacitorOhms">The part of the board's total resistance that is not the loop's.</param>
    public LoadModel(Board board, MountedPart[] parts, double capacitorOhms)
    {
        _board = board;
        _inLoop = Array.FindAll(parts, part => part.CarriesLoopCurrent);
        if (!board.HasLoop)
            return;
        var carrierHz = board.Carrier.Hertz;
        _wire = board.Loop.Model == LoopModel.FullWave ? WireLoop.Of(board.Loop) : null;
        _solved = board.Loop.IsPlain ? null : board.Loop.Result;
        _driven = _solved?.Drive.Count > 0 ? new DrivenLoop(_solved) : null;
        var theory = Theory(carrierHz);
        var measured = Measured(carrierHz);
        var knownReactance = measured?.Imaginary ?? Math.Tau * carrierHz * board.Loop.Inductance?.Henries;
        var knownOhms = board.Loop.TotalResistance?.Ohms - capacitorOhms;
        _extraHenries = (knownReactance - theory.Reactance) / (Math.Tau * carrierHz) ?? 0;
        _extraOhms = knownOhms - theory.Resistance ?? Math.Max(measured?.Real - theory.Resistance ?? 0, 0);
    }

    public LoopPoint At(double hertz)
    {
        var point = _board.HasLoop ? OfLoop(hertz) : OfOtherLoad(hertz);

        // The board's known values are those that the network sees at the carrier, and the loop's own above it.
        if (!IsTuned(hertz))
            point = FromNetwork(hertz, point);
        if (_board.Load is not { } load)
            return point;
        return point with
        {
            Loss = point.Loss + load.AddedResistance.Ohms,
            Reactance = point.Reactance + Math.Tau * hertz * load.AddedInductance.Henries,
        };
    }

    /// <summary>Any other load is taken to radiate as a small antenna does.</summary>
    public RadiationPattern PatternAt(double hertz) =>
        _solved?.PatternAt(hertz) ?? _wire?.PatternAt(hertz) ?? SmallLoop.Pattern;

    /// <summary>A measured loop keeps theory's efficiency, which S11 cannot show.</summary>
    private LoopPoint OfLoop(double hertz)
    {
        var theory = Theory(hertz);
        var point = theory with
        {
            Loss = Math.Max(theory.Loss + _extraOhms, 0),
            Reactance = theory.Reactance + Math.Tau * hertz * _extraHenries,
        };
        if (Measured(hertz) is not { } measured)
            return point;
        var isKnown = _board.Loop.TotalResistance is not null;
        var scale = isKnown ? 1 : Math.Max(measured.Real, theory.Loss) / point.Resistance;
        return point with
        {
            Radiation = scale * point.Radiation,
            Loss = scale * point.Loss,
            Reactance = measured.Imaginary,
        };
    }

    private LoopPoint OfOtherLoad(double hertz)
    {
        var load = _board.Load!;

        // The file covers all that is judged. Only a plot goes beyond it.
        var axis = load.Measured?.Sweep.FrequenciesHz;
        var impedance = axis is null ? load.Value.Ohms : Measured(Math.Clamp(hertz, axis[0], axis[^1]))!.Value;
        var ohms = Math.Max(impedance.Real, LeastOhms);
        var radiation = load.Efficiency.Fraction * ohms;
        return new LoopPoint(radiation, ohms - radiation, impedance.Imaginary, SmallLoop.DirectivityDbi);
    }

    private Complex? Measured(double hertz) =>
        _board.Load?.Measured?.Sweep is { } sweep && sweep.At(hertz) is { } reflection
            ? Reflection.Impedance(reflection, sweep.Reference.Ohms)
            : null;

    private LoopPoint Theory(double hertz)
    {
        var loop = _solved?.At(hertz) ?? _wire?.At(hertz) ?? SmallLoop.At(_board.Loop, hertz);
        return IsTuned(hertz) ? FromNetwork(hertz, loop) : loop;
    }

    private bool IsTuned(double hertz) => hertz < TunedWithin * _board.Carrier.Hertz;

    /// <summary>A layout's network may drive it away from its tuning capacitor.</summary>
    private LoopPoint FromNetwork(double hertz, LoopPoint loop) =>
        _driven?.AsSeen(hertz, loop, _inLoop.Aggregate(Complex.Zero, (sum, part) => sum + part.At(hertz).Impedance(1)))
        ?? loop;
}
