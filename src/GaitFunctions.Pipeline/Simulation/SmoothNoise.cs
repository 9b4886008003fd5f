using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Pipeline.Simulation;

/// <summary>Noise on three axes with SD 1 and little power above a corner frequency: white noise through two leaky sums.</summary>
internal sealed class SmoothNoise
{
    private readonly SeededRandom random;
    private readonly double kept;
    private readonly double scale;
    private Vector3D once;
    private Vector3D twice;

    public SmoothNoise(double cornerHz, SeededRandom random, double stepS)
    {
        this.random = random;
        kept = Math.Exp(-Math.Tau * cornerHz * stepS);
        scale = Math.Sqrt(Math.Pow(1 - (kept * kept), 3) / (1 + (kept * kept)));
    }

    public Vector3D Next()
    {
        once = (kept * once) + random.BellVector();
        twice = (kept * twice) + once;
        return scale * twice;
    }
}
