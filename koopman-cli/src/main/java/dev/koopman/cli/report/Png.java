package dev.koopman.cli.report;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.function.IntBinaryOperator;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** Encodes an image with a palette as PNG (ISO 15948). ImageIO would need java.desktop, which a small runtime lacks. */
final class Png {
    private static final long SIGNATURE = 0x89504e470d0a1a0aL;

    private Png() {}

    /** Returns a data URI, given each colour's red, green and blue, and each pixel's colour by its column and row. */
    static String address(int width, int height, byte[] palette, IntBinaryOperator colour) {
        ByteArrayOutputStream pixels = new ByteArrayOutputStream();
        try (OutputStream packed = new BufferedOutputStream(new DeflaterOutputStream(pixels))) {
            for (int row = 0; row < height; row++) {
                packed.write(0); // The row has no filter.
                for (int column = 0; column < width; column++) {
                    packed.write(colour.applyAsInt(column, row));
                }
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(SIGNATURE).array());
        // Eight bits a pixel, of the colour type 3, which is a palette.
        file.writeBytes(chunk(
                "IHDR",
                ByteBuffer.allocate(13)
                        .putInt(width)
                        .putInt(height)
                        .put((byte) 8)
                        .put((byte) 3)
                        .array()));
        file.writeBytes(chunk("PLTE", palette));
        file.writeBytes(chunk("IDAT", pixels.toByteArray()));
        file.writeBytes(chunk("IEND", new byte[0]));
        return "data:image/png;base64," + Base64.getEncoder().encodeToString(file.toByteArray());
    }

    private static byte[] chunk(String type, byte[] content) {
        ByteBuffer chunk = ByteBuffer.allocate(content.length + 12)
                .putInt(content.length)
                .put(type.getBytes(StandardCharsets.US_ASCII))
                .put(content);
        CRC32 checksum = new CRC32();
        checksum.update(chunk.array(), Integer.BYTES, content.length + 4);
        return chunk.putInt((int) checksum.getValue()).array();
    }
}
