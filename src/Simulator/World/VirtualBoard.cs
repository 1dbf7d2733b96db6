using System.Numerics;

namespace LoopBench.Simulator;

/// <summary>A signal's true peak field at 3 m in free space, in its best direction.</summary>
/// <param name="WidthHz">At 20 dB down.</param>
internal sealed record Emission(double Hertz, double Dbuv, bool Keyed, double WidthHz = 0)
{
    /// <summary>1 for the carrier; null for what is no multiple of it.</summary>
    public int? Harmonic { get; init; }

    public bool FromThePa => Keyed && Spur is null;

    /// <summary>How a further emission behaves.</summary>
    public Tone? Spur { get; init; }
}

/// <summary>The board as it was really built.</summary>
internal sealed class VirtualBoard
{
    /// <summary>The impedance of the VNA and the analyzer.</summary>
    public const double InstrumentOhms = 50;

    /// <summary>
    /// The loop and its capacitor set the resonance, so they are held to this share of the other parts' spread.
    /// </summary>
    private const double TightShare = 0.2;

    /// <summary>How much weaker each pair of crystal sidebands is than the pair inside it.</summary>
    private const double SidebandFallDb = 8;

    // The crystal oscillator radiates all the time, at its own frequency and its third harmonic.
    private const double CrystalDbuv = 52;
    private const double CrystalThirdHarmonicDbuv = 44;

    /// <summary>The sidebands' offsets from the carrier, in crystal frequencies.</summary>
    private static readonly int[] SidebandOrders = [-2, -1, 1, 2];

    private readonly Circuit _powered;
    private readonly Circuit _unpowered;
    private readonly Deviation _deviation;

    public VirtualBoard(Board design, Simulation simulation)
    {
        Defects = simulation.Board;
        if (Defects.RealParts && !design.Match.HasRealParts)
            design = design with { Match = design.Match with { Package = PartPackage.Inch0402 } };
        Design = design;
        Patterns = new Patterns(design, simulation.Seed);
        _powered = new Circuit(design);
        var physical = _powered.Physical;
        _unpowered = Circuit.Unpowered(design);
        _deviation = WithDefects(RandomSpread(physical, RandomSources.ForBoard(simulation)));

        Keying = Defects.Capture ?? Encoder.For(Defects, design.Duty, RandomSources.ForData(simulation));
        CarrierHz = design.Carrier.Hertz * (1 + Defects.CrystalError.Fraction);

        var emissions = EmissionsOf(physical);
        Emissions = Defects.Dead ? [] : emissions;
    }

    public Board Design { get; }

    public BoardDefects Defects { get; }

    public Keying Keying { get; }

    public double CarrierHz { get; }

    /// <summary>At the rated supply.</summary>
    public IReadOnlyList<Emission> Emissions { get; }

    public Patterns Patterns { get; }

    public double PaDbm(int harmonic)
    {
        var dbm = Design.AvailableDbm(harmonic) + Defects.ExtraPower.Db;
        return harmonic > 1 ? dbm + Defects.ExtraHarmonics.Db : dbm;
    }

    /// <summary>What an analyzer on a cable gets.</summary>
    public double ConductedDbm(int harmonic) =>
        PaDbm(harmonic) + _powered.ConductedDb(harmonic * CarrierHz, _deviation);

    /// <summary>In 50 Ω, at the VNA's end of the pigtail.</summary>
    public Complex S11(double hertz)
    {
        var impedance = _unpowered.At(hertz).Solve(_deviation).Impedance;
        var atBoard = Reflection.Of(impedance, InstrumentOhms);
        return Reflection.Delayed(atBoard, hertz, Defects.Pigtail.Seconds);
    }

    private List<Emission> EmissionsOf(Circuit physical)
    {
        // The carrier follows the board file's own model, whose values were chosen for it. The harmonics follow the
        // physics.
        var carrier = Harmonic(1, _powered);
        List<Emission> emissions = [carrier];
        for (var harmonic = 2; harmonic <= Board.HighestHarmonic; harmonic++)
            emissions.Add(Harmonic(harmonic, physical));

        var crystalHz = CarrierHz / Design.Transmitter.CrystalDivider;
        foreach (var order in SidebandOrders)
        {
            var dbuv = carrier.Dbuv + Defects.Sidebands.Db - SidebandFallDb * (Math.Abs(order) - 1);
            emissions.Add(new Emission(CarrierHz + order * crystalHz, dbuv, Keyed: true, Defects.Bandwidth.Hertz));
        }

        emissions.Add(new Emission(crystalHz, CrystalDbuv, Keyed: false));
        emissions.Add(new Emission(3 * crystalHz, CrystalThirdHarmonicDbuv, Keyed: false));
        foreach (var spur in Defects.Spurs)
            emissions.Add(new Emission(spur.Frequency.Hertz, spur.Level.DbuvPerMetre, spur.Keyed) { Spur = spur });

        return emissions;
    }

    private Emission Harmonic(int harmonic, Circuit circuit)
    {
        var hertz = harmonic * CarrierHz;
        var dbuv = circuit.FieldDbuv(hertz, PaDbm(harmonic), _deviation);
        return new Emission(hertz, dbuv, Keyed: true, Defects.Bandwidth.Hertz) { Harmonic = harmonic };
    }

    private Deviation RandomSpread(Circuit circuit, Random random)
    {
        // Five are drawn however few parts there are, so that a seed gives each named part one error in any topology.
        const int NamedParts = 5;
        double Error() => random.Between(-1, 1) * Defects.Spread.Fraction;
        double[] errors = [.. Enumerable.Range(0, Math.Max(circuit.Parts.Length, NamedParts)).Select(_ => Error())];
        var deviation = Deviation.None with
        {
            LoopHenries = circuit.LoopHenries * (Error() * TightShare),
            LoopOhms = Defects.ExtraLoss.Ohms,
        };
        foreach (var part in circuit.Parts)
        {
            var share = part.CarriesLoopCurrent || part.Slot == Slot.C1 ? TightShare : 1;
            deviation = deviation.With(part.Slot, 1 + errors[part.Slot.Index] * share);
        }
        return deviation;
    }

    private Deviation WithDefects(Deviation deviation)
    {
        var match = Design.Match;
        foreach (var error in Defects.WrongParts)
        {
            var slot = match.Find(error.Part);
            deviation = deviation.With(slot, deviation[slot] * (1 + error.By.Fraction));
        }

        if (Defects.OpenLoop)
            deviation = new Hypothesis(Flaw.OpenLoop).Apply(match, deviation);
        if (Defects.Missing is not null)
            deviation = new Hypothesis(Flaw.Missing, match.Find(Defects.Missing)).Apply(match, deviation);
        if (Defects.Shorted is not null)
            deviation = new Hypothesis(Flaw.Shorted, match.Find(Defects.Shorted)).Apply(match, deviation);

        return deviation;
    }
}
