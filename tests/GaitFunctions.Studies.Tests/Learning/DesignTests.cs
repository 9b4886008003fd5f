using GaitFunctions.Studies.Learning;

namespace GaitFunctions.Studies.Tests.Learning;

public class DesignTests
{
    private static readonly Design Paired = new(PlsTests.Alternating(52), [.. Enumerable.Range(0, 52).Select(row => row / 2)]);
    private static readonly Design Unequal = new([.. Enumerable.Range(0, 60).Select(row => row % 6 == 0)]);

    [Fact]
    public void Holdout_takesAFifthOfEachGroup()
    {
        Partition[] partitions = [.. Enumerable.Range(0, 30).Select(split => Unequal.Holdout(new(1, split)))];

        Assert.All(partitions, partition =>
        {
            Assert.Equal((12, 2), (partition.HeldOut.Length, partition.HeldOut.Count(row => Unequal.IsCase[row])));
            Assert.Equal(Enumerable.Range(0, 60), partition.Training.Concat(partition.HeldOut).Order());
        });
        Assert.Equal(30, partitions.Select(partition => string.Join(',', partition.HeldOut)).Distinct().Count());
    }

    [Fact]
    public void HoldoutAndFolds_keepPairsTogetherAndStayWithinTraining()
    {
        Partition holdout = Paired.Holdout(new(1, 1));
        Partition[] folds = Paired.Folds(holdout.Training, new(1, 2));

        Assert.Equal((10, 10), (holdout.HeldOut.Length, folds.Length));
        Assert.All(folds.Append(holdout), partition => Assert.All(partition.HeldOut, row => Assert.Contains(row ^ 1, partition.HeldOut)));
        Assert.Equal(holdout.Training, folds.SelectMany(fold => fold.HeldOut).Order());
        Assert.All(folds, fold => Assert.Equal(holdout.Training, fold.Training.Concat(fold.HeldOut).Order()));
    }

    [Fact]
    public void Permuted_keepsGroupSizesAndOneCasePerPair()
    {
        (bool[] shuffled, bool[] swapped) = (Unequal.Permuted(new(1, 1)).IsCase, Paired.Permuted(new(1, 1)).IsCase);

        Assert.NotEqual(Unequal.IsCase, shuffled);
        Assert.Equal(10, shuffled.Count(isCase => isCase));
        Assert.NotEqual(Paired.IsCase, swapped);
        Assert.All(swapped.Chunk(2), pair => Assert.NotEqual(pair[0], pair[1]));
    }
}
