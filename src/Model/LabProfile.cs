using System.Text.RegularExpressions;

namespace LoopBench.Model;

/// <summary>What a lab's reports share. Runs keep a copy, so its names are a stored format too.</summary>
internal sealed partial record LabProfile : IChecked
{
    public const int LongestText = 200;

    private const int MostAddressLines = 6;
    private const int MostEquipment = 100;
    private static readonly string[] NumberFields = ["{date}", "{serial}", "{board}", "{run}"];

    [Key("The company or lab that issues the reports.")]
    public string Company { get; init; } = "";

    [Key("Its address, one item a line.")]
    public IReadOnlyList<string> Address { get; init; } = [];

    [Key("A PNG or JPEG file, by its path from this file.")]
    public string Logo { get; init; } = "";

    [Key("The pattern of report numbers. {date}, {serial}, {board} and {run} are filled in.")]
    public string ReportNumber { get; init; } = "";

    [Key("Who is to sign as having tested: a name or a role.")]
    public string Tester { get; init; } = "";

    [Key("Who is to sign as having approved: a name or a role.")]
    public string Approver { get; init; } = "";

    [Key("The usual temperature and humidity, in words. They are printed where a run has none of its own.")]
    public string Conditions { get; init; } = "";

    [Key("Calibration records, and equipment that a run cannot identify.")]
    public IReadOnlyList<LabEquipment> Equipment { get; init; } = [];

    public IEnumerable<string> Problems()
    {
        string[] texts = [Company, ReportNumber, Tester, Approver, Conditions, .. Address];
        foreach (var problem in TooLong(texts))
            yield return problem;
        if (Address.Count > MostAddressLines)
            yield return Invariant($"'address' has over {MostAddressLines} lines. Join some.");
        if (Equipment.Count > MostEquipment)
            yield return Invariant($"'equipment' has over {MostEquipment} items. Keep those that this bench uses.");
        foreach (var unknown in Field().Matches(ReportNumber).Select(match => match.Value).Except(NumberFields))
            yield return $"'report_number' has no field {unknown}. Use {string.Join(", ", NumberFields)}.";
        var serials = Equipment.Where(item => item.Serial.Length > 0).CountBy(item => item.Serial.ToUpperInvariant());
        foreach (var repeated in serials.Where(serial => serial.Value > 1))
            yield return $"'equipment' lists the serial '{repeated.Key}' twice. Keep its latest calibration.";
        foreach (var repeated in Equipment.CountBy(item => item.Name.ToUpperInvariant()).Where(name => name.Value > 1))
            yield return $"'equipment' lists the name '{repeated.Key}' twice. Give each item a name of its own.";
    }

    /// <summary>The report number of a run.</summary>
    public string NumberOf(DateTimeOffset started, string serial, string board, string run) =>
        Field()
            .Replace(ReportNumber, field => field.Value switch
                {
                    "{date}" => Invariant($"{started:yyyyMMdd}"),
                    "{serial}" => serial,
                    "{board}" => board,
                    _ => run,
                });

    public static IEnumerable<string> TooLong(IEnumerable<string> texts) =>
        texts
            .Where(text => text.Length > LongestText)
            .Select(text => Invariant($"'{UserText.Brief(text, 30)}' is over {LongestText} characters. Shorten it."));

    [GeneratedRegex(@"\{[^{}]*\}")]
    private static partial Regex Field();
}

internal sealed record LabEquipment : IChecked
{
    [Key("What it is. An antenna's name in the bench file ties this record to that antenna.")]
    public required string Name { get; init; }

    [Key("Its maker and model.")]
    public string Model { get; init; } = "";

    [Key("Its serial number, which ties this record to the instrument that reports the same one.")]
    public string Serial { get; init; } = "";

    [Key("The date of its last calibration.")]
    public DateOnly? Calibrated { get; init; }

    [Key("The date when its calibration is due.")]
    public DateOnly? Due { get; init; }

    [Key("The number of its calibration certificate.")]
    public string Certificate { get; init; } = "";

    public IEnumerable<string> Problems()
    {
        foreach (var problem in LabProfile.TooLong([Name, Model, Serial, Certificate]))
            yield return problem;
        if (Due < Calibrated)
            yield return $"'{Name}' is due before it was calibrated. Check both dates.";
    }
}
