namespace GaitFunctions.Analysis.Signals;

/// <summary>A change of axes, given as the three new axes in the old coordinates.</summary>
internal readonly record struct Rotation(Vector3D X, Vector3D Y, Vector3D Z)
{
    public static Rotation Identity => new(Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ);

    /// <summary>The 24 ways to turn a box by right angles, starting with <see cref="Identity"/>.</summary>
    public static IEnumerable<Rotation> RightAngles
    {
        get
        {
            Vector3D[] sides = [Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ, -Vector3D.UnitX, -Vector3D.UnitY, -Vector3D.UnitZ];
            return sides.SelectMany(x => sides.Where(y => x.Dot(y) == 0).Select(y => new Rotation(x, y, x.Cross(y))));
        }
    }

    /// <summary>The coordinates of <paramref name="vector"/> on the new axes.</summary>
    public Vector3D Apply(Vector3D vector) => new(X.Dot(vector), Y.Dot(vector), Z.Dot(vector));

    /// <summary>These axes, turned about <paramref name="axis"/>, which is given in the old coordinates.</summary>
    public Rotation Turned(Vector3D axis, double degrees)
    {
        Vector3D unit = axis.Normalized;
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(degrees));
        return new(Turn(X), Turn(Y), Turn(Z));

        Vector3D Turn(Vector3D vector) => (cos * vector) + (sin * unit.Cross(vector)) + ((1 - cos) * unit.Dot(vector) * unit);
    }
}
