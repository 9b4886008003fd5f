using GaitFunctions.Recordings.ActiGraph;
using GaitFunctions.Recordings.Axivity;
using GaitFunctions.Recordings.Delimited;
using GaitFunctions.Recordings.GeneActiv;
using GaitFunctions.Recordings.Input;
using GaitFunctions.Recordings.Parquet;
using GaitFunctions.Recordings.Samples;
using GaitFunctions.Recordings.Wfdb;

namespace GaitFunctions.Recordings;

/// <summary>Tells the formats apart by their first bytes.</summary>
internal static class Formats
{
    public delegate void Decoder(InputFile file, SampleSink sink, ReadContext context);

    public static Decoder Choose(byte[] head, RecordingFiles files, ReadContext context) => head switch
    {
        [] when files.Main.IsCutOff => throw context.Reject($"it is cut off before its first sample. Copy or upload it again."),
        [] => throw context.Reject($"the file is empty. Export or upload it again."),

        // A WFDB data file has no signature and may start with any other's, so it is known by its header alone.
        _ when WfdbDecoder.FindHeader(files, context) is { } header => (file, sink, _) => WfdbDecoder.Decode(header, file, files, sink, context),
        _ when CwaDecoder.Recognises(head) => CwaDecoder.Decode,
        _ when Gt3xDecoder.Recognises(head) => Gt3xDecoder.Decode,
        _ when ParquetDecoder.Recognises(head) => ParquetDecoder.Decode,
        _ when GeneActivBinDecoder.Recognises(head) => GeneActivBinDecoder.Decode,
        _ when !TextContent.IsText(head) => throw Unknown(context),
        _ when WfdbHeader.Parse(head) is { } header => (_, sink, _) => WfdbDecoder.Decode(header, null, files, sink, context),
        _ => DelimitedDecoder.Decode,
    };

    private static InputRejectedException Unknown(ReadContext context) => WfdbDecoder.HeaderName(context.FileName) is { } header
        ? context.Reject($"it is binary data that needs a WFDB header, and {header} is missing or is not one. Put that in the same folder.")
        : context.Reject($"it is a binary file of no known format. Use CWA, GENEActiv BIN, GT3X, WFDB, Parquet or delimited text, gzipped or not.");
}
