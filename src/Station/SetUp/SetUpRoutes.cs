namespace LoopBench.Station;

internal static class SetUpRoutes
{
    public static void Map(WebApplication app, StationOptions options, BenchController controller) { }
}
