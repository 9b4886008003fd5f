namespace GaitFunctions.Recordings;

/// <summary>A user's file or setting cannot be used. Trying again will not help; the message says what will.</summary>
public sealed class InputRejectedException : Exception
{
    /// <summary>Creates the error from a message that names the file, the line if known, the cause and the remedy.</summary>
    public InputRejectedException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
