namespace GaitFunctions.Cli;

/// <summary>The command line is wrong in a way that the parser cannot see.</summary>
internal sealed class UsageException(string message) : Exception(message);

/// <summary>Work could not be done, for a reason that the message explains to the user.</summary>
internal sealed class CommandFailedException(string message, Exception? innerException = null) : Exception(message, innerException);
