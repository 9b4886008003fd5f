namespace GaitFunctions.Analysis.Decomposition;

/// <summary>The unit vectors along which MEMD looks for extrema.</summary>
internal static class ProjectionDirections
{
    /// <summary>
    /// Rehman and Mandic's Hammersley set from three channels on. Two channels take evenly spaced angles, as bivariate
    /// EMD does, and one channel has only its two signs.
    /// </summary>
    public static double[][] Create(int channels, int count) => channels switch
    {
        1 => [[1], [-1]],
        2 => [.. Enumerable.Range(0, count).Select(k => OnCircle(k, count))],
        3 => [.. Enumerable.Range(1, count).Select(k => OnSphere(k, count))],
        _ => [.. Enumerable.Range(1, count).Select(k => OnHypersphere(k, count, channels))],
    };

    private static double[] OnCircle(int k, int count) => [double.CosPi(2.0 * k / count), double.SinPi(2.0 * k / count)];

    private static double[] OnSphere(int k, int count)
    {
        double z = Math.Min((2 * (k + 0.5) / count) - 1, 1);
        double radius = Math.Sqrt(1 - (z * z));

        // SinCosPi is computed by the runtime itself, so that its last bit does not depend on the system's maths library.
        (double sin, double cos) = double.SinCosPi(2 * RadicalInverse(k, 2));
        return [radius * cos, radius * sin, z];
    }

    private static double[] OnHypersphere(int k, int count, int channels)
    {
        double[] point = [(2 * (k + 0.5) / count) - 1, .. Primes().Take(channels - 1).Select(prime => (2 * RadicalInverse(k, prime)) - 1)];
        point[^1] = Math.Abs(point[^1]);
        double norm = Math.Sqrt(point.Sum(value => value * value));
        return [.. point.Select(value => value / norm)];
    }

    private static double RadicalInverse(int k, int radix)
    {
        double sum = 0;
        for (double weight = 1.0 / radix; k > 0; k /= radix, weight /= radix)
        {
            sum += k % radix * weight;
        }

        return sum;
    }

    private static IEnumerable<int> Primes()
    {
        List<int> found = [];
        for (int candidate = 2; ; candidate++)
        {
            if (found.TrueForAll(prime => candidate % prime != 0))
            {
                found.Add(candidate);
                yield return candidate;
            }
        }
    }
}
