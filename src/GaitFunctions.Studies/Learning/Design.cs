using GaitFunctions.Pipeline.Simulation;

namespace GaitFunctions.Studies.Learning;

/// <summary>Rows to learn from, and rows that the learning must not see.</summary>
internal sealed record Partition(int[] Training, int[] HeldOut);

/// <summary>Who is a case and, in a matched study, which pair each row belongs to. Every partition is stratified and keeps pairs together.</summary>
internal sealed record Design(bool[] IsCase, int[]? Pairs = null)
{
    public const double HeldOutShare = 0.2;
    public const int FoldCount = 10;

    /// <summary>Every row for training, as for the model that is saved.</summary>
    public Partition Whole => new(AllRows, []);

    private int[] AllRows => [.. Enumerable.Range(0, IsCase.Length)];

    public Partition Holdout(SeededRandom random) => HoldOut(
        AllRows,
        ShuffledStrata(AllRows, random).SelectMany(units => units.Take(Math.Max(1, (int)Math.Round(HeldOutShare * units.Length)))));

    /// <summary>Cross-validation folds that hold out each of the rows once; fewer than ten where there are fewer rows or pairs.</summary>
    public Partition[] Folds(int[] rows, SeededRandom random) =>
    [
        .. ShuffledStrata(rows, random).SelectMany(units => units).Index()
            .GroupBy(unit => unit.Index % FoldCount, unit => unit.Item)
            .Select(units => HoldOut(rows, units)),
    ];

    /// <summary>The labels as they might have been, were they unrelated to the features: shuffled, or swapped within pairs.</summary>
    public Design Permuted(SeededRandom random)
    {
        if (Pairs is null)
        {
            return this with { IsCase = Shuffled(IsCase, random) };
        }

        HashSet<int> swapped = [.. Units(AllRows).Where(_ => random.Chance(0.5)).SelectMany(pair => pair)];
        return this with { IsCase = [.. IsCase.Select((isCase, row) => isCase != swapped.Contains(row))] };
    }

    private static T[] Shuffled<T>(IEnumerable<T> items, SeededRandom random) => [.. items.OrderBy(_ => random.Between(0, 1))];

    private static Partition HoldOut(int[] rows, IEnumerable<int[]> units)
    {
        int[] heldOut = [.. units.SelectMany(unit => unit).Order()];
        return new([.. rows.Except(heldOut)], heldOut);
    }

    private IEnumerable<int[]> Units(int[] rows) => rows.GroupBy(row => Pairs?[row] ?? row).Select(unit => unit.ToArray());

    /// <summary>Cases and controls apart, or all pairs as one stratum, since each holds one of either.</summary>
    private int[][][] ShuffledStrata(int[] rows, SeededRandom random) =>
        [.. Units(rows).GroupBy(unit => Pairs is null && IsCase[unit[0]]).Select(units => Shuffled(units, random))];
}
