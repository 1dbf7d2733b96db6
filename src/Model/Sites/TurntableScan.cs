using System.Collections.Concurrent;
using System.Numerics;

namespace LoopBench.Model;

/// <summary>
/// What an antenna reads of a source in each of three stances and two polarisations as the table turns, over an
/// isotropic source of the same power in free space at 3 m. Over a floor, each reading is the highest along the mast.
/// The geometry is that of usual practice under ANSI C63.10, which has not been read.
/// </summary>
internal sealed class TurntableScan
{
    private const double DistanceM = 3;
    private const double TableHeightM = 0.8;
    private const double LowestAntennaM = 1;
    private const double HighestAntennaM = 4;

    // Steps of 5 cm and 10°.
    private const int Heights = 61;
    private const int Azimuths = 36;
    private const double StepDegrees = 360.0 / Azimuths;

    private const int MostCached = 256;

    private static readonly Direction Across = new(0, 1, 0);
    private static readonly Direction Up = new(0, 0, 1);
    private static readonly Stance[] Stances = [Stance.Flat, Stance.OnItsSide, Stance.OnEnd];
    private static readonly ConcurrentDictionary<(Loop, double, bool), TurntableScan> OfLoops = [];

    /// <summary>Powers by stance, and then by azimuth.</summary>
    private readonly (double Horizontal, double Vertical)[][] _powers;

    private TurntableScan(Func<Pose, (double Horizontal, double Vertical)> read)
    {
        (double, double)[] Turn(Stance stance) =>
            [.. Enumerable.Range(0, Azimuths).Select(step => read(new Pose(stance, step * StepDegrees)))];
        _powers = Array.ConvertAll(Stances, Turn);
        HighestDbi = Db.OfPower(_powers.Max(turn => turn.Max(Higher)));
    }

    public double HighestDbi { get; }

    /// <summary>The most by which six positions can read under the highest, if the board is not turned.</summary>
    public double MostShortfallDb => HighestDbi - Db.OfPower(_powers.Max(turn => turn.Min(Higher)));

    /// <summary>With the antenna level with the board.</summary>
    public static TurntableScan InFreeSpace(RadiationPattern pattern) =>
        new(pose =>
        {
            var field = pattern(pose.OnBoard(new Direction(1, 0, 0)));
            return (field.Along(pose.OnBoard(Across)).Power(), field.Along(pose.OnBoard(Up)).Power());
        });

    /// <summary>The direct ray and the floor's add up at some height of the antenna.</summary>
    public static TurntableScan OverFloor(RadiationPattern pattern, double hertz)
    {
        var wavenumber = Math.Tau * hertz / Physics.SpeedOfLight;
        var mast = Array.ConvertAll(Series.Linear(LowestAntennaM, HighestAntennaM, Heights), heightM =>
            (
                Direct: new Ray(new Direction(DistanceM, 0, heightM - TableHeightM), wavenumber),
                Reflected: new Ray(new Direction(DistanceM, 0, -heightM - TableHeightM), wavenumber)
            )
        );
        return new(pose =>
        {
            var powers = Array.ConvertAll(mast, rays => Sum(pattern, pose, rays.Direct, rays.Reflected));
            return (powers.Max(power => power.Horizontal), powers.Max(power => power.Vertical));
        });
    }

    public static TurntableScan Of(RadiationPattern pattern, double hertz, bool overFloor) =>
        overFloor ? OverFloor(pattern, hertz) : InFreeSpace(pattern);

    public static TurntableScan Of(Loop loop, double hertz, bool overFloor)
    {
        if (OfLoops.Count > MostCached)
            OfLoops.Clear();
        RadiationPattern Pattern() =>
            loop switch
            {
                { IsPlain: false } => loop.Result.PatternAt(hertz),
                { HasSize: true } => WireLoop.Of(loop).PatternAt(hertz),
                _ => SmallLoop.Pattern,
            };
        return OfLoops.GetOrAdd((loop, hertz, overFloor), _ => Of(Pattern(), hertz, overFloor));
    }

    public double Dbi(Stance stance, Polarisation polarisation, double azimuthDegrees)
    {
        double At(int step)
        {
            var powers = _powers[(int)stance][step % Azimuths];
            return polarisation == Polarisation.Horizontal ? powers.Horizontal : powers.Vertical;
        }
        var steps = azimuthDegrees / StepDegrees;
        return Db.OfPower(double.Lerp(At((int)steps), At((int)steps + 1), steps % 1));
    }

    /// <summary>
    /// How far six positions read under the highest, when each stance has an azimuth drawn at random.
    /// </summary>
    public double ShortfallDb(double quantile)
    {
        // The best of three stances is under a level only if each one is.
        double ChanceUnder(double power) =>
            _powers.Aggregate(1.0, (chance, turn) => chance * turn.Count(one => Higher(one) <= power) / Azimuths);
        var levels = _powers.SelectMany(turn => turn.Select(Higher)).Order();
        return HighestDbi - Db.OfPower(levels.First(power => ChanceUnder(power) > 1 - quantile));
    }

    private static double Higher((double Horizontal, double Vertical) powers) =>
        Math.Max(powers.Horizontal, powers.Vertical);

    /// <summary>Metal reverses the field that lies along it, and keeps the field that stands on it.</summary>
    private static (double Horizontal, double Vertical) Sum(
        RadiationPattern pattern,
        Pose pose,
        Ray direct,
        Ray reflected
    )
    {
        var straight = pattern(pose.OnBoard(direct.Towards));
        var down = pattern(pose.OnBoard(reflected.Towards));
        var across = pose.OnBoard(Across);
        var up = pose.OnBoard(Up);
        var horizontal = straight.Along(across) * direct.Travel - down.Along(across) * reflected.Travel;
        var vertical = straight.Along(up) * direct.Travel + down.Along(up) * reflected.Travel;
        return (horizontal.Power(), vertical.Power());
    }

    /// <summary>A path from the board to the antenna, or to the antenna's image in the floor.</summary>
    private sealed class Ray(Direction path, double wavenumber)
    {
        public Direction Towards { get; } = path.Unit;

        /// <summary>The field's fall from its value at 3 m, and its delay.</summary>
        public Complex Travel { get; } =
            Complex.FromPolarCoordinates(DistanceM / path.Length, -wavenumber * path.Length);
    }
}
