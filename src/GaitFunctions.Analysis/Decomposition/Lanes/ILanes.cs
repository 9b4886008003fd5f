namespace GaitFunctions.Analysis.Decomposition.Lanes;

/// <summary>
/// A fixed number of doubles that are worked on together; the default value is all zeros. Implementations of one width
/// round alike, so a kernel gives the same bits on every path.
/// </summary>
internal unsafe interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, in double factor);

    static abstract TSelf Load(double* source);

    /// <summary>a × factor + addend, rounded once. Factors go by reference so that they are broadcast straight from memory.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, in double factor, TSelf addend);

    void Store(double* destination);

    TSelf Squared();

    /// <summary>Adds the upper half to the lower until one number is left.</summary>
    double Sum();
}

/// <summary>Lanes that fill one register, whose comparisons give one bit per lane.</summary>
internal interface IComparableLanes<TSelf> : ILanes<TSelf>
    where TSelf : struct, IComparableLanes<TSelf>
{
    static abstract uint GreaterBits(TSelf a, TSelf b);

    static abstract uint EqualBits(TSelf a, TSelf b);
}
