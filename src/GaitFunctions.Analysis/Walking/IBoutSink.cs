using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Analysis.Walking;

/// <summary>Takes what a <see cref="BoutCutter"/> finds, in time order. The memory of samples is reused once a call returns.</summary>
internal interface IBoutSink
{
    /// <summary>The next 30 s of a bout that is still going on.</summary>
    void AddEpoch(SampleBlock samples);

    /// <summary>The end of a bout whose epochs have been added.</summary>
    void AddBout(TimeInterval bout);

    /// <summary>A bout too short for an epoch.</summary>
    void AddShortBout(SampleBlock samples);
}
