namespace LoopBench.Reports;

/// <summary>What a run used, joined to the lab's calibration records.</summary>
internal sealed class EquipmentList
{
    public static readonly string[] Headings =
    [
        "Equipment",
        "Maker and model",
        "Serial",
        "Calibrated",
        "Due",
        "Certificate",
        "On the day of the test",
    ];

    private readonly DateOnly _tested;
    private readonly List<LabEquipment> _others;
    private readonly List<LabEquipment> _used = [];

    public EquipmentList(RunRecord record, LabProfile lab)
    {
        _tested = DateOnly.FromDateTime(record.Header.Started.DateTime);
        _others = [.. lab.Equipment];
        foreach (var instrument in record.Instruments)
        {
            var own = Identified(instrument);
            Use(own, item => own.Serial.Length > 0 && IsSame(item.Serial, own.Serial));
        }
        var usedAntennas = record.Measurements.Any(measurement => measurement is Scan or Reading);
        foreach (var antenna in usedAntennas ? record.Header.Site.Antennas : [])
        {
            var own = new LabEquipment { Name = $"Antenna '{antenna.Name}'", Due = antenna.CalibrationDue };
            Use(own, item => IsSame(item.Name, antenna.Name));
        }
    }

    public IReadOnlyList<string[]> Used => _used.ConvertAll(Cells);

    /// <summary>The lab file's other items. The run holds no sign that they were used.</summary>
    public IReadOnlyList<string[]> Others => _others.ConvertAll(Cells);

    /// <summary>What the run used after its calibration was due.</summary>
    public IReadOnlyList<string> Overdue => OverdueIn(_used);

    /// <summary>A preamplifier or a cable does not say that it is there, so it may have been used.</summary>
    public IReadOnlyList<string> OthersOverdue => OverdueIn(_others);

    private List<string> OverdueIn(List<LabEquipment> items) =>
        [.. items.Where(item => item.Due < _tested).Select(item => item.Name)];

    private static bool IsSame(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    /// <summary>By IEEE 488.2 an identity is the maker, the model, the serial and the firmware.</summary>
    private static LabEquipment Identified(InstrumentUsed instrument)
    {
        var fields = instrument.Identity.Split(',', StringSplitOptions.TrimEntries);
        var hasSerial = fields.Length >= 3;
        return new LabEquipment
        {
            Name = char.ToUpperInvariant(instrument.Role[0]) + instrument.Role[1..],
            Model = hasSerial ? $"{fields[0]} {fields[1]}" : instrument.Identity,
            Serial = hasSerial ? fields[2] : "",
            Due = instrument.CalibrationDue,
        };
    }

    private void Use(LabEquipment own, Predicate<LabEquipment> isItsRecord)
    {
        var record = _others.Find(isItsRecord);
        if (record is null)
        {
            _used.Add(own);
            return;
        }
        _others.Remove(record);

        // Where the bench file and the lab file disagree, the earlier date is the safe one.
        var due = new[] { own.Due, record.Due }.Min();
        var model = own.Model.Length > 0 ? own.Model : record.Model;
        _used.Add(record with { Name = own.Name, Model = model, Due = due });
    }

    private string[] Cells(LabEquipment item) =>
        [
            item.Name,
            item.Model,
            item.Serial,
            Invariant($"{item.Calibrated:yyyy-MM-dd}"),
            Invariant($"{item.Due:yyyy-MM-dd}"),
            item.Certificate,
            Standing(item),
        ];

    private string Standing(LabEquipment item)
    {
        if (item.Due < _tested)
            return "OVERDUE";
        if (item.Calibrated > _tested)
            return "Unknown: calibrated since";
        return item.Due is null ? "No due date given" : "In calibration";
    }
}
