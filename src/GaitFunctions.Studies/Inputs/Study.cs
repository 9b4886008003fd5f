using GaitFunctions.Recordings;
using GaitFunctions.Recordings.Sheets;

namespace GaitFunctions.Studies.Inputs;

/// <summary>A participant who has both features and an outcome.</summary>
internal sealed record Member(FeatureRow Features, SheetRow Row, string Group, string? Pair = null)
{
    public string Id => Features.Participant;
}

/// <summary>Features joined to outcomes. Members are in the order of their ids, so that the order of a file's rows changes no result.</summary>
internal sealed record Study(FeatureTable Features, KeyedSheet Outcomes, Outcome Outcome, IReadOnlyList<Member> Members, Notices Notices)
{
    public bool IsPaired { get; private init; }

    /// <summary>Without features, as for matching, everyone in the outcome sheet takes part.</summary>
    /// <exception cref="InputRejectedException">The outcome cannot be read, or the two have no participant in common.</exception>
    public static Study Join(FeatureTable? features, KeyedSheet outcomes, string outcomeColumn, Notices notices)
    {
        string sheetName = outcomes.Sheet.Name;
        FeatureTable table = features ?? new(sheetName, null, [], [.. outcomes.Rows.Keys.Select(id => new FeatureRow(id, null, []))]);
        var outcome = new Outcome(outcomes, outcomeColumn, notices);
        Dictionary<string, SheetRow> rows = outcomes.RowsOf([.. table.Rows.Select(row => row.Participant)], notices);
        if (rows.Count == 0)
        {
            throw new InputRejectedException(
                $"No participant of {table.Source} ({string.Join(", ", table.Rows.Take(3).Select(row => row.Participant))}) is in {sheetName} "
                + $"({string.Join(", ", outcomes.Rows.Keys.Take(3))}). Use the same ids in both.");
        }

        HashSet<int> joinedLines = [.. rows.Values.Select(row => row.Line)];
        notices.AddAbout($"Left out, as not in {table.Source}", outcomes.Rows.Where(row => !joinedLines.Contains(row.Value.Line)).Select(row => row.Key));

        FeatureRow[] people = [.. table.Rows.OrderBy(row => row.Participant, StringComparer.Ordinal)];
        people = notices.Keep(people, person => rows.ContainsKey(person.Participant), person => person.Participant, $"as not in {sheetName}");
        people = notices.Keep(
            people,
            person => features is null || person.Values.Any(value => value is not null),
            person => person.Participant,
            "with no feature values");
        Member[] members = [.. people.Select(person => new Member(person, rows[person.Participant], outcome.GroupOf(rows[person.Participant]) ?? ""))];
        return new(
            table,
            outcomes,
            outcome,
            notices.Keep(members, member => member.Group.Length > 0, member => member.Id, $"with no value of '{outcome.Name}'"),
            notices);
    }

    /// <summary>The study in pairs: participants who share a value of the column, in the outcome sheet or another.</summary>
    public Study WithPairs(KeyedSheet pairs, int column)
    {
        Dictionary<string, SheetRow> rows = pairs == Outcomes
            ? Members.ToDictionary(member => member.Id, member => member.Row)
            : pairs.RowsOf([.. Members.Select(member => member.Id)], Notices);
        Notices.Add($"Pairs are taken from column '{pairs.Sheet.Columns[column]}' of {pairs.Sheet.Name}");
        return this with
        {
            IsPaired = true,
            Members = [.. Members.Select(member => member with { Pair = rows.TryGetValue(member.Id, out SheetRow? row) && !Sheet.IsMissing(row[column]) ? row[column] : null })],
        };
    }

    /// <summary>Like <see cref="Outcome.Choose"/>, and names the members who are on neither side.</summary>
    public Contrast Choose(string? cases, string? controls)
    {
        Contrast contrast = Outcome.Choose(cases, controls);
        Notices.AddAbout(
            $"Left out, as neither {contrast.CasesName} nor {contrast.ControlsName}",
            Members.Where(member => !contrast.Includes(member.Group)).Select(member => member.Id));
        return contrast;
    }

    /// <summary>The members on either side of a contrast; in a paired study, only whole pairs.</summary>
    public Sample Select(Contrast contrast)
    {
        Member[] members = [.. Members.Where(member => contrast.Includes(member.Group))];
        if (!IsPaired)
        {
            return new(contrast, members, IsPaired: false);
        }

        ILookup<string?, Member> byPair = members.ToLookup(member => member.Pair);
        string[] invalid =
        [
            .. byPair.Where(pair => pair.Key is not null && pair.CountBy(member => contrast.Cases.Contains(member.Group)).Any(side => side.Value > 1))
                .Select(pair => $"{pair.Key} ({string.Join(", ", pair.Select(member => member.Id))})"),
        ];
        bool HasPartner(Member member) => member.Pair is not null && byPair[member.Pair].Count() == 2;
        return invalid.Length == 0
            ? new(
                contrast,
                Notices.Keep(members, HasPartner, member => member.Id, $"with no partner for {contrast.CasesName} against {contrast.ControlsName}"),
                IsPaired: true)
            : throw new InputRejectedException(
                $"These pairs have more than one case or control: {Notice.List(invalid)}. Match again for this outcome, or give --pairs none.");
    }

    /// <summary>The demographic columns that the outcome sheet has, or the columns that the user names.</summary>
    /// <exception cref="InputRejectedException">A named column is missing, or is the outcome.</exception>
    public int[] Columns(IReadOnlyList<string>? names)
    {
        if (names is null)
        {
            return [.. ColumnNames.Demographics.Select(Outcomes.Sheet.FindColumn).OfType<int>().Where(column => column != Outcome.Column)];
        }

        int[] columns = [.. names.Select(name => Outcomes.Sheet.RequireColumn(name)).Distinct()];
        return columns.Contains(Outcome.Column) || columns.Contains(Outcomes.IdColumn)
            ? throw new InputRejectedException($"The outcome '{Outcome.Name}' and the participant id cannot also be variables. Name other columns.")
            : columns;
    }

    /// <summary>The values that a column of the outcome sheet gives for these members.</summary>
    public IEnumerable<Variable> Variables(int column, IReadOnlyList<Member> members) =>
        Covariate.Of(Outcomes.Sheet, column, members.Select(member => member.Row))
            .Select(
                covariate =>
                    new Variable(covariate.Name(), [.. members.Select(member => covariate.Read(Outcomes.Sheet, member.Row) ?? double.NaN)], covariate));

    /// <summary>The features of these members. One table may serve as both files, so the outcome's own column is taken out.</summary>
    public Variable[] FeatureVariables(IReadOnlyList<Member> members) => Notices.Keep(
        Features.Features.Select((name, index) => new Variable(name, [.. members.Select(member => member.Features.Values[index] ?? double.NaN)])),
        feature => Sheet.LooseName(feature.Name) != Sheet.LooseName(Outcome.Name),
        feature => feature.Name,
        "as it is the outcome");
}
