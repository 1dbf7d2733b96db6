namespace LoopBench.Station;

internal static class IssueRoutes
{
    public static void Map(WebApplication app, StationOptions options) { }
}
