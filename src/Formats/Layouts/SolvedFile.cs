using System.Text.Json;
using System.Text.RegularExpressions;

namespace LoopBench.Formats;

/// <summary>A layout's solved result, which lies beside its board file.</summary>
internal static partial class SolvedFile
{
    private const string Ending = ".solved.json";
    private const string ChecksumKey = "checksum";
    private const int MostBytes = 4 << 20;
    private const int MostNeighbours = 50;

    /// <summary>The patterns are those of one carrier's harmonics, and hardly change within this.</summary>
    private const double SameCarrierWithin = 0.01;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static string PathFor(string boardPath) => Path.ChangeExtension(boardPath, null) + Ending;

    /// <summary>With one key to a line.</summary>
    public static string Write(SolvedLoop solved)
    {
        var json = JsonSerializer.SerializeToElement(solved, Options);
        var keys = json.EnumerateObject()
            .Select(key => $"  \"{key.Name}\": {key.Value.GetRawText()}")
            .Append($"  \"{ChecksumKey}\": \"{Checksum(json)}\"");
        return $"{{\n{string.Join(",\n", keys)}\n}}\n";
    }

    /// <summary>The board's own result, or else that of another board in its folder with the same layout.</summary>
    public static SolvedLoop Find(Source boardFile, Board board)
    {
        var own = boardFile.Beside(PathFor(boardFile.Name));
        var hash = LayoutWriter.Hash(board.Loop.Layout!);
        var stored = own.BuiltIn || File.Exists(own.Path) ? Read(own) : null;
        bool Fits(SolvedLoop? solved) =>
            solved?.Geometry == hash && Math.Abs(solved.CarrierHz / board.Carrier.Hertz - 1) <= SameCarrierWithin;
        if (Fits(stored))
            return stored!;
        if (Neighbours(own).FirstOrDefault(Fits) is { } shared)
            return shared;
        var cause = stored switch
        {
            null => $"Its layout has not been solved: there is no {own.Name} beside it.",
            _ when stored.Geometry != hash => $"Its layout has changed since {own.Name} was solved.",
            _ => $"{own.Name} was solved for a carrier of {new Frequency(stored.CarrierHz)}.",
        };
        throw boardFile.Error($"{cause} Run 'loopbench solve --board {boardFile}'.");
    }

    public static SolvedLoop Read(Source source)
    {
        const string Remedy = "Run 'loopbench solve' again.";
        var text = TextFile.Read(source, MostBytes);
        if (VersionKey().Match(text) is { Success: true } key && key.Groups[1].Value != "1")
            throw source.Error("It was written by a later LoopBench. Update this one to open it.");
        try
        {
            var json = JsonSerializer.Deserialize<JsonElement>(text);
            var solved = json.Deserialize<SolvedLoop>(Options);
            var isAsWritten =
                solved is not null && json.TryGetProperty(ChecksumKey, out var sum) && sum.ToString() == Checksum(json);
            return isAsWritten && IsWhole(solved!)
                ? solved!
                : throw source.Error($"It is damaged, or has been edited. {Remedy}");
        }
        catch (JsonException e)
        {
            throw source.Error($"It is damaged ({UserText.Brief(e.Message, 160)}). {Remedy}");
        }
    }

    [GeneratedRegex(
        """
            "version"\s*:\s*(\d+)
            """
    )]
    private static partial Regex VersionKey();

    /// <summary>Of every other value, whatever blanks an editor has put between them.</summary>
    private static string Checksum(JsonElement json)
    {
        var values = json.EnumerateObject().Where(key => key.Name != ChecksumKey).Select(key => key.Value.GetRawText());
        return LayoutWriter.Hash(string.Join(',', values));
    }

    private static IEnumerable<SolvedLoop?> Neighbours(Source own)
    {
        SolvedLoop? IfReadable(string path)
        {
            try
            {
                return Read(new Source(path));
            }
            catch (InputException)
            {
                return null;
            }
        }
        if (own.BuiltIn)
            return [];
        var folder = Path.GetDirectoryName(Path.GetFullPath(own.Path))!;
        return Directory.EnumerateFiles(folder, $"*{Ending}").Take(MostNeighbours).Select(IfReadable);
    }

    private static bool IsWhole(SolvedLoop solved)
    {
        const int NumbersInAPattern = 2 * PatternGrid.Points;
        var axis = solved.FrequenciesHz;
        double[][] columns = [solved.RadiationOhm, solved.LossOhm, solved.ReactanceOhm, solved.DirectivityDbi];
        return axis.Length > 1
            && axis[0] > 0
            && axis[0] < solved.CarrierHz
            && axis[^1] > Board.HighestHarmonic * solved.CarrierHz
            && axis.Zip(axis.Skip(1)).All(pair => pair.First < pair.Second)
            && columns.All(column => column.Length == axis.Length && column.All(double.IsFinite))
            && solved.RadiationOhm.All(ohms => ohms > 0)
            && solved.LossOhm.All(ohms => ohms >= 0)
            && solved.MeshError?.FieldDb.Length == Board.HighestHarmonic
            && solved.Nearest?.ToLoop().Problem() is null
            && solved.Drive.All(point => point is { IsWhole: true })
            && solved.Drive.Zip(solved.Drive.Skip(1)).All(pair => pair.First.Hertz < pair.Second.Hertz)
            && solved.Patterns.Count == Board.HighestHarmonic
            && solved.Patterns.All(grid => grid is { Theta.Length: NumbersInAPattern, Phi.Length: NumbersInAPattern });
    }
}
