using System.Numerics.Tensors;

namespace GaitFunctions.Analysis.Signals;

/// <summary>Three equally long series of acceleration in g.</summary>
internal sealed record TriaxialSeries(double[] X, double[] Y, double[] Z)
{
    public TriaxialSeries(int length)
        : this(new double[length], new double[length], new double[length])
    {
    }

    public int Length => X.Length;

    public Vector3D Mean => (1.0 / Length) * new Vector3D(TensorPrimitives.Sum<double>(X), TensorPrimitives.Sum<double>(Y), TensorPrimitives.Sum<double>(Z));

    public Vector3D this[int index]
    {
        get => new(X[index], Y[index], Z[index]);
        set => (X[index], Y[index], Z[index]) = (value.X, value.Y, value.Z);
    }

    /// <summary>A view of some samples, which shares their memory.</summary>
    public SampleBlock AsBlock(int first, int count, double startS, double rateHz, bool startsSegment) =>
        new(startS, rateHz, startsSegment, X.AsMemory(first, count), Y.AsMemory(first, count), Z.AsMemory(first, count));

    public TriaxialSeries Rotated(Rotation rotation) => new(Along(rotation.X), Along(rotation.Y), Along(rotation.Z));

    /// <summary>The component along a unit vector.</summary>
    public double[] Along(Vector3D direction)
    {
        double[] component = new double[Length];
        TensorPrimitives.Multiply(X, direction.X, component);
        TensorPrimitives.MultiplyAdd(Y, direction.Y, component, component);
        TensorPrimitives.MultiplyAdd(Z, direction.Z, component, component);
        return component;
    }
}
