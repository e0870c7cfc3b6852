package lowcrest.recording;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import lowcrest.recording.format.Bytes;
import lowcrest.recording.format.Request;

/** Well-known kinds of file that are refused by name, so that none is read as raw samples, or stands for a SigMF pair. */
final class Foreign {
    /** @param magic long enough that samples do not start with it by chance */
    private record Kind(String what, Pattern magic, String advice) {
        Kind(String what, String magic, String advice) {
            this(what, Pattern.compile(magic, Pattern.DOTALL), advice);
        }
    }

    private static final String UNPACK = "unpack it";
    private static final String EXPORT = "export its samples as SigMF, .npy or CSV";
    private static final String DECODE = "decode it to WAV";
    private static final String NONE = "it holds no I and Q";

    private static final List<Kind> KINDS = List.of(
            new Kind("compressed with gzip", "\\x1F\\x8B\\x08[\\x00-\\x1F].{4}[\\x00\\x02\\x04]", UNPACK),
            new Kind("compressed with bzip2", "BZh[1-9]1AY&SY", UNPACK),
            new Kind("compressed with xz", "\\xFD7zXZ\\x00", UNPACK),
            new Kind("compressed with Zstandard", "\\x28\\xB5\\x2F\\xFD", UNPACK),
            new Kind("compressed with LZ4", "\\x04\\x22\\x4D\\x18[\\x40-\\x7F]", UNPACK),
            new Kind("a zip archive", "PK\\x03\\x04.\\x00", UNPACK),
            new Kind("a 7-Zip archive", "7z\\xBC\\xAF\\x27\\x1C", UNPACK),
            new Kind("a RAR archive", "Rar!\\x1A\\x07", UNPACK),
            new Kind("an HDF5 file", "\\x89HDF\\r\\n\\x1A\\n", EXPORT),
            new Kind("a TDMS file", "TDS[mh].\\x00\\x00\\x00", EXPORT),
            new Kind("a Parquet file", "PAR1\\x15", EXPORT),
            new Kind(
                    "a Python pickle",
                    "\\x80[\\x04\\x05]\\x95.{4}\\x00{4}[\\x8C}\\](]|\\x80[\\x02\\x03]cnumpy",
                    EXPORT),
            new Kind("an Octave file", "Octave-1-[LB]", "save it with '-v7'"),
            new Kind("a FITS file", "SIMPLE  = ", EXPORT),
            new Kind("a Tektronix .wfm file", "(\\x0F\\x0F|\\xF0\\xF0):WFM#", EXPORT),
            new Kind("a Tektronix .isf file", ":WFMP(RE)?:", EXPORT),
            new Kind("a Tektronix .siq file", "RSASIQHT", "save it as .tiq"),
            new Kind("a Tektronix .r3f file", "Tektronix RSA300 Data File", "save it as .tiq"),
            new Kind("a Keysight oscilloscope's file", "AG[01]\\d.{4}.\\x00\\x00\\x00", EXPORT),
            new Kind("a LeCroy oscilloscope's file", "(#9\\d{9})?WAVEDESC", EXPORT),
            new Kind("a SatDump .ziq file", "ZIQ_", EXPORT),
            new Kind("a Blue file in a byte order of old", "BLUE(VAX|CRAY|EEEI|IEEE)", EXPORT),
            new Kind(
                    "a packet capture",
                    "(\\xD4\\xC3|\\x4D\\x3C)\\xB2\\xA1\\x02\\x00|\\xA1\\xB2\\xC3\\xD4\\x00\\x02|\\n\\r\\r\\n.{4}\\x4D\\x3C",
                    EXPORT),
            new Kind("a FLAC file", "fLaC[\\x00\\x80]", DECODE),
            new Kind("an Ogg file", "OggS\\x00", DECODE),
            new Kind("an MP3 file", "ID3[\\x02-\\x04]\\x00", DECODE),
            new Kind("an AIFF file", "FORM.{4}AIF[FC]", DECODE),
            new Kind("a Wave64 file", "riff\\x2E\\x91\\xCF\\x11", "save it as RF64"),
            new Kind("a big-endian WAV file", "RIFX.{4}WAVE", "save it as plain WAV"),
            new Kind("a Sun audio file", "\\.snd\\x00\\x00", DECODE),
            new Kind("a Core Audio file", "caff\\x00\\x01", DECODE),
            new Kind("a picture", "\\x89PNG\\r\\n|\\xFF\\xD8\\xFF[\\xE0\\xE1]..(JFIF|Exif)", NONE),
            new Kind("a PDF document", "%PDF-\\d", NONE),
            new Kind("an XML document", "(\\xEF\\xBB\\xBF)?<\\?xml ", "name the file that holds the samples"));

    private static final Set<String> ENDINGS = Set.of(
            "h5", "hdf5", "hdf", "nc", "tdms", "parquet", "pkl", "pickle", "pt", "fits", "xls", "ods", "json", "xml",
            "rar", "lz4", "tgz", "wfm", "wfmx", "isf", "siq", "siqd", "r3f", "sdf", "trc", "iqw", "iqx", "iqtar",
            "xdat", "ziq", "det", "prm", "c32", "vrt", "vita49", "pcap", "pcapng", "flac", "ogg", "opus", "mp3", "aif",
            "aiff", "w64", "au", "caf", "png", "jpg", "jpeg", "pdf");

    private Foreign() {}

    /** Refuses a file that starts as one of them does. */
    static void refuse(Request request, Bytes bytes) throws IOException {
        String head = bytes.text(0, 32);
        for (Kind kind : KINDS) {
            if (kind.magic.matcher(head).lookingAt()) {
                throw request.refusal("is " + kind.what + ", which lowcrest does not read; " + kind.advice);
            }
        }
    }

    /** Whether an ending, in lower case, belongs to such a format. */
    static boolean owns(String ending) {
        return ENDINGS.contains(ending);
    }
}
