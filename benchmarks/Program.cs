using LoopBench.Benchmarks;

if (args is ["--child", var work, .. var inputs])
{
    Console.WriteLine((await InProcess.RunAsync(work, inputs)).ToJsonString());
    return 0;
}

Dictionary<string, Func<Workshop, IAsyncEnumerable<Finding>>> all = new()
{
    ["start"] = Peers.StartUp,
    ["scpi"] = Peers.Scpi,
    ["touchstone"] = Peers.Touchstone,
    ["yield"] = Peers.Yield,
    ["fit"] = Peers.Fit,
    ["solve"] = Peers.Solve,
    ["scaling"] = Growth.Evaluate,
    ["history"] = Growth.History,
    ["stepped"] = Sweeps.AgainstSteppedScan,
    ["handling"] = Qualification.Handling,
    ["station"] = Growth.StationMemory,
    ["realtime"] = Qualification.RealTime,
};
if (
    args.Except(all.Keys).Any()
    || !File.Exists("LoopBench.sln")
    || !File.Exists(Workshop.Time)
    || !File.Exists(Workshop.Python)
)
{
    Console.Error.WriteLine(
        "Run this in the repository's root on Debian, with time, openems, python3-pyvisa-py, "
            + $"python3-scikit-rf and python3-numpy. Name any of: {string.Join(' ', all.Keys)}."
    );
    return 2;
}

using var workshop = await Workshop.OpenAsync();
Console.WriteLine("| Work | LoopBench | Against | Ratio | Target | Peak memory |\n|---|---|---|---|---|---|");
foreach (var name in args.Length > 0 ? args : [.. all.Keys])
{
    await foreach (var row in all[name](workshop))
        Console.WriteLine(row);
}
return 0;

internal static partial class Program;
