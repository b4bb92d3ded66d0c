package dev.rowloom.internal.request;

import dev.rowloom.dynamic.Limit;
import dev.rowloom.dynamic.RequestLimits;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.function.Predicate;
import java.util.zip.CRC32;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * Writes cursors as URL-safe Base64. Version 1 is the byte 1, the {@link Cursor}, and a CRC-32 of that. Version 2, with a
 * secret, is the byte 2, a nonce, and the cursor under AES-GCM. Users store both, so neither may change.
 */
public final class Cursors {

    private static final byte PLAIN = 1;
    private static final byte ENCRYPTED = 2;
    private static final int NONCE_BYTES = 12;
    private static final int TAG_BITS = 128;

    private final @Nullable SecretKeySpec key;
    private final RequestLimits limits;
    private final SecureRandom nonces = new SecureRandom();

    public Cursors(@Nullable String secret, RequestLimits limits) {
        this.key = secret == null ? null : keyOf(secret);
        this.limits = limits;
    }

    public boolean areEncrypted() {
        return key != null;
    }

    public String write(Cursor cursor) {
        byte[] content = cursor.toBytes();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        if (key == null) {
            out.write(PLAIN);
            out.writeBytes(content);
            out.writeBytes(ByteBuffer.allocate(Integer.BYTES)
                    .putInt(checksum(ByteBuffer.wrap(content)))
                    .array());
        } else {
            byte[] nonce = new byte[NONCE_BYTES];
            nonces.nextBytes(nonce);
            out.write(ENCRYPTED);
            out.writeBytes(nonce);
            out.writeBytes(crypt(Cipher.ENCRYPT_MODE, key, nonce, content));
        }
        String text = Base64.getUrlEncoder().withoutPadding().encodeToString(out.toByteArray());
        if (text.length() > limits.get(Limit.MAX_CURSOR_LENGTH)) {
            throw Invalid.at(
                    "sort",
                    "A row's sort values do not fit in a cursor of " + limits.get(Limit.MAX_CURSOR_LENGTH)
                            + " characters. Sort by a shorter field.");
        }
        return text;
    }

    /** Reads an untrusted cursor, whose values must all be ones that the engine {@code holds}. */
    public Cursor read(String text, String path, Predicate<Object> holds) {
        Invalid.requireWithin(limits, Limit.MAX_CURSOR_LENGTH, text.length(), path, "characters");
        Cursor cursor;
        try {
            cursor = decode(Base64.getUrlDecoder().decode(Invalid.stripped(text)));
        } catch (RuntimeException malformed) {
            cursor = null; // its message may quote a value
        }
        if (cursor == null || !cursor.position().stream().allMatch(value -> value == null || holds.test(value))) {
            throw Invalid.at(path, "It is not a cursor that this server gave. Send one unchanged, or start with none.");
        }
        return cursor;
    }

    /** With a secret a plain cursor is refused, or a client could make up its own to probe a hidden field. */
    private @Nullable Cursor decode(byte[] bytes) {
        if (bytes[0] != (key == null ? PLAIN : ENCRYPTED)) {
            return null;
        }
        if (key != null) {
            byte[] nonce = Arrays.copyOfRange(bytes, 1, 1 + NONCE_BYTES);
            byte[] sealed = Arrays.copyOfRange(bytes, 1 + NONCE_BYTES, bytes.length);
            return Cursor.fromBytes(ByteBuffer.wrap(crypt(Cipher.DECRYPT_MODE, key, nonce, sealed)));
        }
        int end = bytes.length - Integer.BYTES;
        ByteBuffer content = ByteBuffer.wrap(bytes, 1, end - 1);
        return checksum(content.duplicate()) == ByteBuffer.wrap(bytes).getInt(end) ? Cursor.fromBytes(content) : null;
    }

    private static int checksum(ByteBuffer content) {
        CRC32 crc = new CRC32();
        crc.update(content);
        return (int) crc.getValue();
    }

    private static byte[] crypt(int mode, SecretKeySpec key, byte[] nonce, byte[] input) {
        try {
            Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
            cipher.init(mode, key, new GCMParameterSpec(TAG_BITS, nonce));
            return cipher.doFinal(input);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("AES-GCM failed", e);
        }
    }

    private static SecretKeySpec keyOf(String secret) {
        try {
            byte[] input = ("rowloom cursor " + secret).getBytes(StandardCharsets.UTF_8);
            return new SecretKeySpec(MessageDigest.getInstance("SHA-256").digest(input), "AES");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JVM has SHA-256", e);
        }
    }
}
