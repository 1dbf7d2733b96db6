using System.Numerics;

namespace LoopBench.Model;

/// <summary>The exact part values for a loop, by the article's appendix.</summary>
internal sealed class Synthesis
{
    // The article's inductors, as shares of the PA's load.
    private const double BiasShare = 0.43;
    private const double BiasShareInPi = 0.8;
    private const double FilterShare = 0.75;

    // The article's loop measured 2.2 Ω, where theory gave it 0.46 Ω.
    private const double ArticlesOhms = 2.2;
    private const double ArticlesHenries = 95e-9;
    private const double PracticalOhmsPerHenry = (ArticlesOhms - 0.46) / ArticlesHenries;

    private readonly Circuit _circuit;
    private readonly double _omega;

    /// <summary>The loop with its own capacitance, and C1's loss.</summary>
    private readonly Complex _loopOhms;

    /// <param name="board">
    /// Its inductors and its parts' parasitics are kept. Parts that it lacks get the article's reactances.
    /// </param>
    public Synthesis(Board board, Topology topology)
    {
        if (topology is not (Topology.SplitC or Topology.SplitCPi))
            throw new InputException("Only split-c and split-c-pi can be designed. Choose one with --topology.");
        if (!board.HasLoop || board.Loop.Tap is not null)
            throw new InputException(
                "Only a loop that is fed at its ends can be designed for. Give this board's ladder, then 'tune' it."
            );
        _omega = Math.Tau * board.Carrier.Hertz;
        _circuit = new Circuit(board with { Match = WithEveryPart(board, topology) });
        // What the network sees of such a loop depends a little on its capacitor, so a usual one is tried.
        if (board.Loop is { IsPlain: false, Result: { Drive.Count: > 0 } solved })
        {
            var carrierHz = board.Carrier.Hertz;
            var usualOhms = DrivenLoop.UsualOhms(Math.Abs(solved.At(carrierHz).Reactance), carrierHz, carrierHz);
            _circuit = new Circuit(Board with { Match = Board.Match.With(Slot.C1, -1 / (_omega * usualOhms)) });
        }
        var bare = new Complex(_circuit.TotalOhms, _omega * _circuit.LoopHenries);
        if (bare.Imaginary <= 0)
            throw new InputException(
                "The loop is past its self-resonance at the carrier, so no capacitor can tune it. "
                    + "Make it smaller, or move copper away from it."
            );
        _loopOhms = bare / (1 + bare * new Complex(0, _omega * board.Loop.Capacitance.Farads));
    }

    public Board Board => _circuit.Board;

    /// <summary>Real parts and a practical loss, unless the file gives its own or asks for ideal parts.</summary>
    public static Board Practical(Board board)
    {
        if (board.Match.Package == PartPackage.Ideal)
            return board;
        board = board with { Match = board.Match with { Package = board.Match.Package ?? PartPackage.Inch0402 } };
        if (board.Loop.TotalResistance is not null || board.Load is not null || board.Loop.Model == LoopModel.Table)
            return board;
        var theory = new Circuit(board);
        var moreOhms = PracticalOhmsPerHenry * theory.LoopHenries;

        // A layout already holds the substrate's share of that.
        if (!board.Loop.IsPlain)
            moreOhms = ArticlesOhms * theory.LoopHenries / ArticlesHenries - theory.TotalOhms;
        if (moreOhms <= 0)
            return board;
        var ohms = Math.Round(theory.TotalOhms + moreOhms, 1);
        return board with { Loop = board.Loop with { TotalResistance = new(ohms) } };
    }

    /// <summary>
    /// The match that turns the loop into this resistance. One above the PA's load is a deliberately wider match.
    /// </summary>
    public Match For(double loadOhms)
    {
        var resistance = _loopOhms.Real;
        var reactance = _loopOhms.Imaginary;

        // Equations A7 and A8.
        var left = Math.Sqrt(loadOhms / resistance - 1) * resistance;
        if (!(left < reactance))
            throw new InputException(
                Invariant($"A split capacitor cannot turn this loop's {resistance:0.##} Ω into ")
                    + Invariant(
                        $"{loadOhms:0} Ω. Choose a load between that and {reactance * reactance / resistance:0} Ω."
                    )
            );
        var lead = BranchOf(Board.Match, Slot.C1).Fixed.Imaginary;
        return Around(Board.Match.With(Slot.C1, 1 / (_omega * (reactance + lead - left))), loadOhms);
    }

    /// <summary>Keeps C1 and the inductors, and sets the shunt capacitors to resonate with them.</summary>
    public Match Around(Match match, double loadOhms)
    {
        double Susceptance(Slot slot) => (1 / BranchOf(match, slot).Impedance(1)).Imaginary;
        var left = _loopOhms.Imaginary + BranchOf(match, Slot.C1).Impedance(1).Imaginary;

        // Equation A9, as the susceptance that tunes out what C1 leaves of the loop.
        var shunt = left / (left * left + _loopOhms.Real * _loopOhms.Real);
        var atPin = -Susceptance(Slot.L1) - _omega * _circuit.StrayFarads;
        if (match.L2 is null)
            return Shunting(match, Slot.C2, shunt + atPin);

        // A symmetric pi, with the larger of its two pairs of capacitors for their better rejection. The article keeps
        // it at the PA's own load, which turns a higher one into a low one. A switching PA must see the higher itself.
        var series = -1 / Susceptance(Slot.L2);
        var load = Board.SwitchingPa is null ? _circuit.SourceOhms : Math.Max(loadOhms, _circuit.SourceOhms);
        if (!(series > 0 && series <= load))
            throw new InputException(
                Invariant($"L2 is too large for a {load:0} Ω low-pass filter. Use under ")
                    + Invariant($"{new Inductance(load / _omega)}, or leave it out of the board file.")
            );
        var each = (1 + Math.Sqrt(1 - series * series / (load * load))) / series;
        var pads = _omega * MountedOf(match, Slot.L2).PadFarads;
        return Shunting(Shunting(match, Slot.C2, shunt + each - pads), Slot.C3, each + atPin);
    }

    /// <summary>The loop resistance for which a given C2 would be exact, or null if there is none.</summary>
    public double? ResistanceThatSuits(double c2Farads, double loadOhms)
    {
        var exact = For(loadOhms).C2!.Nominal;
        var shunt = Math.Sqrt(loadOhms / _loopOhms.Real - 1) / loadOhms + _omega * (c2Farads - exact);
        return shunt > 0 ? loadOhms / (1 + Math.Pow(shunt * loadOhms, 2)) : null;
    }

    private Match WithEveryPart(Board board, Topology topology)
    {
        var given = board.Match;
        var isPi = topology == Topology.SplitCPi;
        Capacitor Placeholder(Capacitor? part) => part ?? new Capacitor { Value = new(10e-12) };
        Inductor Choke(Inductor? part, double share) =>
            part ?? new Inductor { Value = new(share * board.Transmitter.Load.Ohms / _omega) };
        return given with
        {
            Topology = topology,
            Ladder = null,
            C1 = Placeholder(given.Topology == Topology.ShuntC ? null : given.C1),
            C2 = Placeholder(given.C2),
            C3 = isPi ? Placeholder(given.C3) : null,
            L1 = Choke(given.L1, isPi ? BiasShareInPi : BiasShare),
            L2 = isPi ? Choke(given.L2, FilterShare) : null,
        };
    }

    /// <summary>A capacitor's lead inductance makes it act larger, so less of it is needed.</summary>
    private Match Shunting(Match match, Slot slot, double siemens)
    {
        const double LeastFarads = 0.1e-12;
        var lead = BranchOf(match, slot).Fixed.Imaginary;
        return match.With(slot, siemens > 0 ? 1 / (_omega * (1 / siemens + lead)) : LeastFarads);
    }

    private Branch BranchOf(Match match, Slot slot) => MountedOf(match, slot).At(_circuit.CarrierHz);

    private MountedPart MountedOf(Match match, Slot slot) =>
        MountedPart.AllOf(Board with { Match = match }, match.Package).First(part => part.Slot == slot);
}
