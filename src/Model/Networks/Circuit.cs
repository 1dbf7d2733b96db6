namespace LoopBench.Model;

/// <summary>A board's network and its load as one circuit.</summary>
internal sealed class Circuit
{
    /// <summary>Between the carrier and its second harmonic.</summary>
    private const double FundamentalWithin = 1.5;
    private const double AnalyzerOhms = 50;

    private readonly Lazy<PredictedRange[]> _ranges;
    private readonly LoadModel _load;
    private readonly SwitchingPa? _pa;

    public Circuit(Board board)
    {
        Board = board;
        _ranges = new(() => PredictedRange.Of(this));
        Parts = MountedPart.AllOf(board, board.Match.Package);
        _pa = board.SwitchingPa;
        var capacitorOhms = Parts
            .Where(part => part is { CarriesLoopCurrent: true, Part: Capacitor })
            .Sum(part => part.At(CarrierHz).Fixed.Real);
        _load = new LoadModel(board, Parts, capacitorOhms);
        var atCarrier = LoopAt(CarrierHz);
        TotalOhms = atCarrier.Resistance + capacitorOhms;
        LoopHenries = atCarrier.Reactance / (Math.Tau * CarrierHz);
    }

    public Board Board { get; }

    /// <summary>From the PA to the load.</summary>
    public MountedPart[] Parts { get; }

    public double CarrierHz => Board.Carrier.Hertz;

    public double SourceOhms => Board.Transmitter.Load.Ohms;

    /// <summary>The series resistance of the loop and the capacitors that tune it, at the carrier.</summary>
    public double TotalOhms { get; }

    /// <summary>The loop's reactance at the carrier, as an inductance.</summary>
    public double LoopHenries { get; }

    /// <summary>The part of that which lies between a tap and ground.</summary>
    public double TapHenries => LoopHenries * Board.Loop.Tap?.Fraction ?? 0;

    /// <summary>A bare loop is measured without the chip.</summary>
    public double StrayFarads => Board.Match.Topology == Topology.None ? 0 : Board.Transmitter.Stray.Farads;

    /// <summary>For the carrier and each harmonic.</summary>
    public PredictedRange[] FieldRanges => _ranges.Value;

    /// <summary>The circuit that a VNA sees, which lacks the stray capacitance until the chip is fitted.</summary>
    public static Circuit Unpowered(Board board) =>
        new(board.ChipFitted ? board : board with { Transmitter = board.Transmitter with { Stray = default } });

    public LoopPoint LoopAt(double hertz) => _load.At(hertz);

    public RadiationPattern PatternAt(double hertz) => _load.PatternAt(hertz);

    public Ladder At(double hertz)
    {
        var omega = Math.Tau * hertz;
        var loop = LoopAt(hertz);
        var arms = new List<Arm>();
        for (var i = Parts.Length - 1; i >= 0; i--)
            arms.Add(new Arm(Parts[i].Slot, Parts[i].InSeries, Parts[i].At(hertz), omega * Parts[i].PadFarads));
        if (TapHenries > 0)
        {
            var copper = new Branch(Fixed: 0, new(0, omega * TapHenries), Susceptance: 0);
            arms.Insert(Parts.Count(part => part.CarriesLoopCurrent), new Arm(null, InSeries: false, copper, 0));
            loop = loop with { Reactance = loop.Reactance - omega * TapHenries };
        }
        var loopSiemens = omega * Board.Loop.Capacitance.Farads;
        return new Ladder(hertz, SourceOhms, omega * StrayFarads, loop, loopSiemens, [.. arms], PaAt(hertz));
    }

    public Response Solve(double hertz) => At(hertz).Solve(Deviation.None);

    /// <summary>The free-space field at 3 m, in the best direction, for a power available at this frequency.</summary>
    public double FieldDbuv(double hertz, double availableDbm, Deviation? deviation = null)
    {
        var ladder = At(hertz);
        var radiatedDbm = availableDbm + ladder.Solve(deviation ?? Deviation.None).RadiatedDb;
        return FieldStrength.AtThreeMetres(new Power(radiatedDbm + ladder.Loop.DirectivityDbi)).DbuvPerMetre;
    }

    public double HarmonicFieldDbuv(int harmonic, Deviation? deviation = null) =>
        FieldDbuv(harmonic * CarrierHz, Board.AvailableDbm(harmonic), deviation);

    /// <summary>
    /// The power into an analyzer over the power available. It takes the place of a resistor that ends the network, and
    /// on any other board that of the network itself.
    /// </summary>
    public double ConductedDb(double hertz, Deviation deviation)
    {
        if (Board.EndsInResistor)
            return At(hertz).Solve(deviation).RadiatedDb;
        var mismatchDb = Reflection.MismatchLossDb(Reflection.Of(AnalyzerOhms, SourceOhms));
        return Db.OfPower(PaAt(hertz)?.Drive(AnalyzerOhms) ?? 1) - mismatchDb;
    }

    /// <summary>While the carrier is on. Null for a chip whose file does not describe its PA.</summary>
    public Current? SupplyCurrent(Deviation deviation) =>
        SwitchingPa.Of(Board.Transmitter)?.CurrentInto(At(CarrierHz).Solve(deviation).Impedance, Board.AvailablePower);

    /// <summary>With the best theory of the loop that the board's file allows.</summary>
    public Circuit Physical => Board.Loop.IsPlain ? Using(LoopModel.FullWave) : this;

    /// <summary>
    /// By the formulas or the wire. These get a layout's or a table's inductance and loss, or the network would not
    /// resonate.
    /// </summary>
    public Circuit Using(LoopModel model)
    {
        if (model == Board.Loop.Model || !Board.HasLoop)
            return this;
        var loop = Board.Loop.IsPlain
            ? Board.Loop
            : Board.Loop.Shape! with
            {
                Inductance = new(LoopHenries),
                TotalResistance = new(TotalOhms),
                Capacitance = Board.Loop.Capacitance,
            };
        return new(Board with { Loop = loop with { Model = model } });
    }

    /// <summary>The board as it would be described if its deviations were known.</summary>
    public Board Built(Deviation deviation)
    {
        var board = Board with
        {
            Match = Board.Match.Slots.Aggregate(Board.Match, (match, slot) =>
                match.With(slot, match[slot]!.Nominal * deviation[slot])
            ),
        };
        if (board.Load is { } load)
        {
            var inductance = new Inductance(load.AddedInductance.Henries + deviation.LoopHenries);
            var resistance = new Resistance(load.AddedResistance.Ohms + deviation.LoopOhms);
            return board with { Load = load with { AddedInductance = inductance, AddedResistance = resistance } };
        }
        var henries = LoopHenries + deviation.LoopHenries;
        return board with
        {
            Loop = Board.Loop with
            {
                Inductance = new(henries),
                TotalResistance = new(TotalOhms + deviation.LoopOhms),
                Tap = Board.Loop.Tap is null ? null : new(TapHenries / henries),
            },
        };
    }

    private SwitchingPa? PaAt(double hertz) => hertz < FundamentalWithin * CarrierHz ? _pa : null;
}
