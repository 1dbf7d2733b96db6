using System.Net;
using System.Net.Sockets;

namespace LoopBench.Instruments;

internal sealed record FoundInstrument(string Resource, string FoundBy, string Name);

/// <summary>Lists serial ports, USB instruments, and what VISA and the network know of. It sends no command.</summary>
/// <param name="Notes">What could not be asked.</param>
internal sealed record InstrumentSearch(List<FoundInstrument> Instruments, List<string> Notes)
{
    private static readonly TimeSpan NetworkWait = TimeSpan.FromSeconds(2);

    /// <param name="responder">Whom to ask by multicast DNS; null for nobody.</param>
    public static async Task<InstrumentSearch> RunAsync(IPEndPoint? responder, CancellationToken cancellation)
    {
        var found = System
            .IO.Ports.SerialPort.GetPortNames()
            .Select(port => new FoundInstrument(
                OperatingSystem.IsWindows() ? port : $"ASRL{port}::INSTR",
                "serial",
                ""
            ))
            .ToList();
        found.AddRange(UsbTmcDevices.Find().Select(usb => new FoundInstrument(usb.Resource, "usbtmc", usb.Path)));
        var notes = new List<string>();
        try
        {
            found.AddRange(
                VisaLibrary.Installed().Find().Select(resource => new FoundInstrument(resource, "visa", ""))
            );
        }
        catch (Exception e) when (e is InstrumentException or IOException or TimeoutException)
        {
            notes.Add(e.Message);
        }
        try
        {
            var answers = responder is null ? [] : await LxiDiscovery.FindAsync(responder, NetworkWait, cancellation);
            found.AddRange(answers.Select(answer => new FoundInstrument(answer.Resource, "lxi", answer.Name)));
        }
        catch (SocketException e)
        {
            notes.Add($"The network could not be asked: {e.Message}");
        }
        return new InstrumentSearch(found, notes);
    }

    /// <param name="field">The option or the field that gave it.</param>
    public static IPEndPoint Responder(string field, string text)
    {
        if (IPEndPoint.TryParse(text, out var one) && one is { Port: > 0, AddressFamily: AddressFamily.InterNetwork })
            return one;
        throw new InputException(
            $"{field}: '{UserText.Brief(text)}' is not an IPv4 address and port, such as 127.0.0.1:5353."
        );
    }
}
