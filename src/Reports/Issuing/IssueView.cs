namespace LoopBench.Reports;

/// <summary>One half of the sign-off block. Only what a person has entered is filled in.</summary>
/// <param name="Expected">Who the lab file says is to sign, while nobody has.</param>
internal sealed record SignOff(string Role, string Name, string Date, string Expected);

/// <summary>A run's paperwork in the words that its reports print.</summary>
internal sealed class IssueView(RunHeader header, Paperwork paperwork)
{
    private const int RunDigits = 8;

    private readonly ReportDetails _details = paperwork.Details;

    public LabProfile Lab { get; } = paperwork.Details.Lab ?? new LabProfile();

    public Picture? Logo => paperwork.Logo?.AsPicture("Logo");

    public string Number => _details.ReportNumber.Length > 0 ? _details.ReportNumber : NumberBy(Lab, header);

    public IEnumerable<Picture> Photographs =>
        paperwork.Photographs.Select(
            (image, i) => image.AsPicture(Invariant($"Photograph {i + 1}. {_details.Photographs[i].Caption}").TrimEnd())
        );

    public SignOff[] SignOffs =>
        [Block("Tested by", _details.Tested, Lab.Tester), Block("Approved by", _details.Approved, Lab.Approver)];

    public static string NumberBy(LabProfile lab, RunHeader header)
    {
        var run = header.Id[^Math.Min(RunDigits, header.Id.Length)..];
        return lab.NumberOf(header.Started, header.Serial, header.Board.Name, run);
    }

    /// <summary>Those that were given.</summary>
    public IEnumerable<(string Name, string Value)> Facts()
    {
        (string Name, string Value)[] facts =
        [
            ("Issued by", Joined([Lab.Company, .. Lab.Address])),
            ("Report number", Number),
            ("Product", _details.Product),
            ("Revision", _details.Revision),
            ("Conditions", Conditions()),
        ];
        return facts.Where(fact => fact.Value.Length > 0);
    }

    public IEnumerable<(string Name, string Value)> Signed() =>
        SignOffs.Where(one => one.Name.Length > 0).Select(one => (one.Role, Joined([one.Name, one.Date])));

    private static string Joined(string[] parts) => string.Join(", ", parts.Where(part => part.Length > 0));

    private static SignOff Block(string role, Signature signature, string expected) =>
        new(
            role,
            signature.Name,
            Invariant($"{signature.Date:yyyy-MM-dd}"),
            signature.Name.Length == 0 && expected.Length > 0 ? $"To be signed by: {expected}" : ""
        );

    private string Conditions()
    {
        var temperature = _details.TemperatureC is { } celsius ? Invariant($"{celsius:0.#} °C") : "";
        var humidity = _details.HumidityPercent is { } percent ? Invariant($"{percent:0.#} % relative humidity") : "";
        var recorded = Joined([temperature, humidity]);
        return recorded.Length == 0 && Lab.Conditions.Length > 0
            ? $"Not recorded for this run. The lab's usual: {Lab.Conditions}"
            : recorded;
    }
}
