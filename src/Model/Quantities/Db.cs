namespace LoopBench.Model;

internal static class Db
{
    /// <summary>dBµV minus dBm in 50 Ω.</summary>
    public static readonly double MicrovoltsOverMilliwatt = 90 + 10 * Math.Log10(50);

    public static double OfPower(double ratio) => 10 * Math.Log10(Math.Max(ratio, 1e-30));

    public static double OfVoltage(double ratio) => 20 * Math.Log10(Math.Max(ratio, 1e-15));

    public static double ToPower(double db) => Math.Pow(10, db / 10);

    public static double ToVoltage(double db) => Math.Pow(10, db / 20);
}
