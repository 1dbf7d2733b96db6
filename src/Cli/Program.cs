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
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);
return await App.RunAsync(args, Terminal.OfConsole(), stop.Token);

/// <summary>Declared so that the web framework does not make it public.</summary>
internal static partial class Program;
