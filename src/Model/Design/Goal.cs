namespace LoopBench.Model;

/// <summary>For the carrier and harmonics 2 to 10.</summary>
/// <param name="PeakDbuv">The highest peak field that a test house may read.</param>
/// <param name="SiteDb">What it reads over the field in free space.</param>
/// <param name="UnmodelledDb">What the board may radiate over its model, as with a pour.</param>
/// <param name="ReserveDb">How far under the limits a board is to stay.</param>
internal sealed record Ceilings(double[] PeakDbuv, double[] SiteDb, double[] UnmodelledDb, double ReserveDb);

/// <summary>A circuit at its carrier and harmonics, with the transfer that each limit allows.</summary>
internal sealed class Goal
{
    /// <summary>A drive is given in steps of this.</summary>
    private const double DriveStepDb = 0.1;

    public Goal(Circuit circuit, Ceilings ceilings)
    {
        Circuit = circuit;
        Ceilings = ceilings;
        Ladders = [.. ceilings.PeakDbuv.Select((_, i) => circuit.At((i + 1) * circuit.CarrierHz))];
        double MostTransfer(double ceilingDbuv, int index)
        {
            var mostEirp = new FieldStrength(
                ceilingDbuv - ceilings.SiteDb[index] - ceilings.UnmodelledDb[index] - ceilings.ReserveDb
            ).EirpFromThreeMetres();
            return Db.ToPower(mostEirp.Dbm - EirpOverTransferDb(index + 1));
        }
        MostTransfers = [.. ceilings.PeakDbuv.Select(MostTransfer)];
    }

    public Circuit Circuit { get; }
    public Ceilings Ceilings { get; }
    public Ladder[] Ladders { get; }

    /// <summary>Those that keep the reserve.</summary>
    public double[] MostTransfers { get; }

    public double EirpOverTransferDb(int harmonic) =>
        Circuit.Board.AvailableDbm(harmonic) + Ladders[harmonic - 1].Loop.DirectivityDbi;

    public double TransferDb(in Deviation deviation) => Ladders[0].Solve(deviation).TransferDb;

    public double EirpDbm(in Deviation deviation) => Ladders[0].Solve(deviation).RadiatedDb + EirpOverTransferDb(1);

    /// <summary>To the limit itself, at the test house.</summary>
    public double MarginDb(Deviation deviation, int harmonic) =>
        Db.OfPower(MostTransfers[harmonic - 1])
        + Ceilings.ReserveDb
        - Ladders[harmonic - 1].Solve(deviation).RadiatedDb;

    /// <summary>The least margin, and the harmonic that has it.</summary>
    public (double Db, int Harmonic) Margin(Deviation deviation, int fromHarmonic = 1) =>
        Enumerable
            .Range(fromHarmonic, Ladders.Length + 1 - fromHarmonic)
            .Select(n => (MarginDb(deviation, n), n))
            .Min();

    /// <summary>How much less drive keeps the reserve; 0 if it is kept already.</summary>
    public double DriveCutDb(Deviation deviation) =>
        Math.Ceiling(Math.Max(Ceilings.ReserveDb - Margin(deviation).Db, 0) / DriveStepDb) * DriveStepDb;

    public Goal WithLessDrive(double cutDb)
    {
        var board = Circuit.Board;
        var power = new Power(Math.Round(board.AvailablePower.Dbm - cutDb, 6));
        return cutDb > 0 ? new Goal(new Circuit(board with { Power = power }), Ceilings) : this;
    }
}
