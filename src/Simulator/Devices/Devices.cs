namespace LoopBench.Simulator;

/// <summary>Builds the instruments and servers that a simulation names.</summary>
internal static class Devices
{
    public static Device Vna(Room room, TimeProvider time) => new E5071C(room, time);

    public static Device Analyzer(Room room, TimeProvider time) => new N9020B(room, time);

    public static Device Supply(Room room, TimeProvider time) => new E36312A(room, time);

    public static IServer Serve(Port port, Protocol protocol) => new SocketServer(port);
}
