package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Detects a file's encoding from its bytes. */
final class EncodingDetector {
    static final String REMEDY = "save the file as UTF-8, or "
            + FileConventions.setting("its encoding, such as encoding = \"windows-1251\",");

    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final int HEAD_BYTES = 512;

    /** Western words have few non-ASCII letters in a row; words in other scripts have only such letters. */
    private static final int FOREIGN_RUN_BYTES = 4;

    private EncodingDetector() {}

    /** Skips a byte-order mark and returns the encoding that the file's start shows, if any. */
    static @Nullable Charset ofStart(Path file, BufferedInputStream in) throws IOException {
        byte[] head = FileBytes.peek(in, HEAD_BYTES);
        if (FileBytes.startsWith(head, 'P', 'K', 3, 4) || FileBytes.startsWith(head, 0xD0, 0xCF, 0x11, 0xE0)) {
            throw FileBytes.packedTwice(file);
        }
        if (FileBytes.startsWith(head, 0xEF, 0xBB, 0xBF)) {
            in.skipNBytes(3);
            return StandardCharsets.UTF_8;
        }
        // These two decoders take the byte order from the mark and drop it.
        if (FileBytes.startsWith(head, 0xFF, 0xFE, 0, 0) || FileBytes.startsWith(head, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32");
        }
        if (FileBytes.startsWith(head, 0xFF, 0xFE) || FileBytes.startsWith(head, 0xFE, 0xFF)) {
            return StandardCharsets.UTF_16;
        }
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) > head.length / 4) {
            return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return null;
    }

    /** Reads a whole file that has no mark and is not ASCII: it is UTF-8, else as declared, else Windows-1252. */
    static Charset ofContent(FilePart part, FileLocation firstNonAscii, @Nullable Charset declared) throws IOException {

        boolean someUtf8 = false;
        boolean someOther = false;
        char[] chunk = new char[8192];
        try (FileBytes bytes = new FileBytes(part)) {
            Reader in = decoder(bytes.content(), StandardCharsets.UTF_8);
            int count;
            while (!(someUtf8 && someOther) && (count = in.read(chunk)) >= 0) {
                for (int i = 0; i < count; i++) {
                    someOther |= chunk[i] == CheckedText.NO_CHARACTER;
                    someUtf8 |= chunk[i] > 0x7F && chunk[i] != CheckedText.NO_CHARACTER;
                }
            }
        }
        if (!someOther) {
            return StandardCharsets.UTF_8;
        }
        // A declared UTF-16 applies to other files: it would have been detected at this file's start.
        if (declared != null && new String(new byte[] {'a', ','}, declared).equals("a,")) {
            return declared;
        }
        if (someUtf8 || hasForeignRun(part)) {
            throw new BadInputException(
                    firstNonAscii, "the encoding is neither UTF-8 nor Windows-1252 throughout", REMEDY);
        }
        return WESTERN;
    }

    /** Returns a reader that gives {@link CheckedText#NO_CHARACTER} for bad bytes, so that their line is known. */
    static Reader decoder(InputStream in, Charset charset) {
        return new InputStreamReader(
                in,
                charset.newDecoder()
                        .onMalformedInput(CodingErrorAction.REPLACE)
                        .onUnmappableCharacter(CodingErrorAction.REPLACE)
                        .replaceWith(String.valueOf(CheckedText.NO_CHARACTER)));
    }

    private static boolean hasForeignRun(FilePart part) throws IOException {
        byte[] chunk = new byte[8192];
        try (FileBytes bytes = new FileBytes(part)) {
            int run = 0;
            int count;
            while ((count = bytes.content().read(chunk)) >= 0) {
                for (int i = 0; i < count; i++) {
                    boolean isNoBreakSpace = chunk[i] == (byte) 0xA0;
                    run = chunk[i] < 0 && !isNoBreakSpace ? run + 1 : 0;
                    if (run == FOREIGN_RUN_BYTES) {
                        return true;
                    }
                }
            }
        }
        return false;
    }
}
