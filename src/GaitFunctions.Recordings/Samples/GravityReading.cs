namespace GaitFunctions.Recordings.Samples;

/// <summary>The mean acceleration over about a second, in stored units. While the sensor is not turning, that is gravity.</summary>
/// <param name="Size">The length of the mean vector.</param>
/// <param name="IsSteady">Whether the mean stands out from the movement. It does not once gravity is filtered out, nor for a gyroscope.</param>
/// <param name="IsConstant">Whether every sample is the same, as with fill or a stuck sensor.</param>
internal readonly record struct GravityReading(double Size, bool IsSteady, bool IsConstant)
{
    /// <summary>Low enough for fast running, in which movement carries more power than gravity does.</summary>
    private const double SteadyShareOfPower = 0.2;

    /// <summary>Reads one stretch in every <paramref name="stride"/>, leaving out zeros and missing values.</summary>
    public static List<GravityReading> Take(SampleWindow window, int stretchLength, int stride)
    {
        List<GravityReading> readings = [];
        for (int start = 0; start < window.Count; start += stretchLength * stride)
        {
            if (Of(window, start, Math.Min(start + stretchLength, window.Count)) is { } reading)
            {
                readings.Add(reading);
            }
        }

        return readings;
    }

    public static GravityReading? Of(SampleWindow window, int start, int end)
    {
        (double x, double y, double z, double power, int count, bool isConstant) = (0, 0, 0, 0, 0, true);
        for (int i = start; i < end; i++)
        {
            double square = (window.X[i] * window.X[i]) + (window.Y[i] * window.Y[i]) + (window.Z[i] * window.Z[i]);
            if (square > 0 && double.IsFinite(square))
            {
                (x, y, z, power, count) = (x + window.X[i], y + window.Y[i], z + window.Z[i], power + square, count + 1);
                isConstant = isConstant && (i == start || window.RepeatsPrevious(i));
            }
        }

        double size = Math.Sqrt((x * x) + (y * y) + (z * z)) / count;
        return count == 0 ? null : new GravityReading(size, size * size > SteadyShareOfPower * power / count, isConstant);
    }
}
