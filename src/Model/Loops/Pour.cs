namespace LoopBench.Model;

/// <summary>
/// What FR-4, a ground pour and a coin cell do to a loop, over the wire model with the true inductance. These are the
/// extremes of six layouts of the article's loop by openEMS, rounded up. S11 shows none of it.
/// </summary>
internal static class Pour
{
    public const double MostCarrierDb = 6.5;
    public const double LeastCarrierDb = -1;

    /// <summary>With a pour beside the loop, and the tuning capacitor on its far side.</summary>
    public const double MostHarmonicDb = 24;

    /// <summary>A pour adds about 1 pF across the loop.</summary>
    public const double SpreadFarads = 0.5e-12;

    /// <summary>How far it may raise a level over the board's own prediction.</summary>
    public static double MostDb(Circuit circuit, int harmonic)
    {
        if (harmonic == 1)
            return MostCarrierDb;
        var overFormulasDb = circuit.Physical.HarmonicFieldDbuv(harmonic) - circuit.HarmonicFieldDbuv(harmonic);
        return MostHarmonicDb + Math.Max(overFormulasDb, 0);
    }
}
