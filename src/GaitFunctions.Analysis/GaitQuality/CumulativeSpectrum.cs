using System.Runtime.CompilerServices;

namespace GaitFunctions.Analysis.GaitQuality;

/// <summary>The share of a spectrum that lies below any frequency, with each bin spread evenly over its width. NaN without power.</summary>
internal sealed class CumulativeSpectrum
{
    private readonly double[] sumsBelow;
    private readonly double binHz;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CumulativeSpectrum(Spectrum spectrum, bool ofAmplitude)
    {
        binHz = spectrum.BinHz;
        sumsBelow = new double[spectrum.Density.Length + 1];
        for (int k = 0; k < spectrum.Density.Length; k++)
        {
            sumsBelow[k + 1] = sumsBelow[k] + (ofAmplitude ? Math.Sqrt(spectrum.Density[k]) : spectrum.Density[k]);
        }
    }

    public static CumulativeSpectrum OfPower(Spectrum spectrum) => new(spectrum, ofAmplitude: false);

    public static CumulativeSpectrum OfAmplitude(Spectrum spectrum) => new(spectrum, ofAmplitude: true);

    public double ShareBelow(double hz)
    {
        double position = Math.Min((hz / binHz) + 0.5, sumsBelow.Length - 1);
        int bin = Math.Min((int)position, sumsBelow.Length - 2);
        return double.Lerp(sumsBelow[bin], sumsBelow[bin + 1], position - bin) / sumsBelow[^1];
    }
}
