namespace GaitFunctions.TestSupport.DeviceFiles;

/// <summary>Writes a WFDB record of format 16 from samples in g, with a gyroscope channel before them. NaN is stored as invalid.</summary>
public static class WfdbWriter
{
    private const int Gain = 4000;
    private const int Baseline = -120;

    public static (string Header, byte[] Data) Record(string name, IEnumerable<(double X, double Y, double Z)> samples, int rateHz)
    {
        static short Counts(double g) => double.IsNaN(g) ? short.MinValue : (short)Math.Round((g * Gain) + Baseline);
        short[][] frames = [.. samples.Select(sample => new short[] { 77, Counts(sample.X), Counts(sample.Y), Counts(sample.Z) })];
        string Signal(int index, string unit, string description) =>
            FormattableString.Invariant($"{name}.dat 16 {Gain}({Baseline})/{unit} 16 0 0 {(short)frames.Sum(frame => (long)frame[index])} 0 {description}\n");
        string header = $"# A generated record\n{name} 4 {rateHz} {frames.Length} 09:30:00 02/03/2024\n"
            + Signal(0, "degrees/s", "yaw-velocity") + Signal(1, "g", "v-acceleration") + Signal(2, "g", "ml-acceleration") + Signal(3, "g", "ap-acceleration");
        return (header, [.. frames.SelectMany(frame => frame).SelectMany(BitConverter.GetBytes)]);
    }
}
