namespace GaitFunctions.Validation;

/// <summary>Recomputes some figures of docs/validation.md. Every class that implements this is found and run.</summary>
internal interface ICheck
{
    /// <summary>Selects the check on the command line: lower case, with dashes.</summary>
    string Name { get; }

    /// <summary>The heading of its figures.</summary>
    string Title { get; }

    void Run(Report report);
}
