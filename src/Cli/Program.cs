using System.Runtime.InteropServices;
using System.Text;
using LoopBench.Cli;

if (OperatingSystem.IsWindows())
    Console.OutputEncoding = new UTF8Encoding(false);

// A signal only asks the command to stop, so that it can still switch the board off.
using var stop = new CancellationTokenSource();
void Stop(PosixSignalContext signal)
{
    signal.Cancel = Terminal.MustTidyUp;
    stop.Cancel();
}

// Windows ends a process whose console is closed as soon as this returns, and after five seconds in any case.
var finished = new TaskCompletionSource();
void StopAndWait(PosixSignalContext signal)
{
    Stop(signal);
    if (OperatingSystem.IsWindows() && Terminal.MustTidyUp)
        finished.Task.Wait();
}
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var quit = PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, StopAndWait);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, StopAndWait);
var code = await App.RunAsync(args, Terminal.OfConsole(), stop.Token);
finished.SetResult();
return code;

/// <summary>Declared so that the web framework does not make it public.</summary>
internal static partial class Program;
