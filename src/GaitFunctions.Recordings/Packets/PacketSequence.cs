namespace GaitFunctions.Recordings.Packets;

/// <summary>Reads packets that are stored back to back, as in a sealed recording.</summary>
internal static class PacketSequence
{
    /// <exception cref="InputRejectedException">A packet is damaged or cut short.</exception>
    public static IEnumerable<Packet> Read(Stream source)
    {
        byte[] prefix = new byte[PacketLayout.PrefixBytes];
        while (source.ReadAtLeast(prefix, prefix.Length, throwOnEndOfStream: false) is > 0 and int prefixBytes)
        {
            byte[] bytes = new byte[Packet.DeclaredLength(prefix.AsSpan(0, prefixBytes))];
            prefix.CopyTo(bytes, 0);
            int restBytes = source.ReadAtLeast(bytes.AsSpan(prefix.Length), bytes.Length - prefix.Length, throwOnEndOfStream: false);
            yield return Packet.Parse(bytes.AsMemory(0, prefix.Length + restBytes));
        }
    }
}
