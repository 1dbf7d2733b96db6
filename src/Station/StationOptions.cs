using System.Net;

namespace LoopBench.Station;

/// <summary>A bench that is ready for use, with any simulator that it needs running.</summary>
internal interface IBenchSession : IAsyncDisposable
{
    /// <summary>The request with this bench's real addresses and its operator.</summary>
    RunRequest Serve(RunRequest request);
}

/// <param name="History">Its folder is where runs go, and the only one that is served.</param>
internal sealed record StationOptions(
    History History,
    Choices Choices,
    Func<Bench, Board, IOperator, IBenchSession> OpenBench
)
{
    public const int UsualPort = 7044;

    public IPAddress Address { get; init; } = IPAddress.Loopback;
    public int Port { get; init; } = UsualPort;
    public string? Token { get; init; }

    /// <summary>The files that are chosen cannot be changed, and no route may write to the lab's folder.</summary>
    public bool IsOperatorMode { get; init; }

    public SerialPattern? Serials { get; init; }
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Under the lab file of the station's folder, if it has one.</summary>
    /// <returns>The workbook's path.</returns>
    public string WriteReports(StoredRun run, Action<string>? warn = null)
    {
        var workbook = Report.Write(run, run.Folder, LetterheadFile.In(Choices.Folder, warn ?? (_ => { })));
        if (Report.HeldWarning(workbook) is { } warning)
            warn?.Invoke(warning);
        return workbook;
    }
}
