package org.opf.model.io;

import java.nio.charset.Charset;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.opf.model.io.internal.Input;

/** How to read a case. Immutable: each method with a parameter returns a changed copy. */
public final class ReadOptions {
    private final @Nullable Charset charset;
    private final int maxBytes;

    private ReadOptions(@Nullable Charset charset, int maxBytes) {
        this.charset = charset;
        this.maxBytes = maxBytes;
    }

    /** The file's own costs, a detected encoding and a limit of 128 MiB. */
    public static ReadOptions defaults() {
        return new ReadOptions(null, Input.DEFAULT_MAX_BYTES);
    }

    /** The code page of text that has no byte-order mark. Without it: UTF-8 if the text is that, else Windows-1252. */
    public ReadOptions charset(Charset value) {
        return new ReadOptions(Objects.requireNonNull(value, "charset"), maxBytes);
    }

    /** The size, after decompression, above which a file is refused. At most 1 GiB. */
    public ReadOptions maxBytes(int value) {
        if (value < 1 || value > 1 << 30) {
            throw new IllegalArgumentException("maxBytes must be between 1 and 2^30, not " + value);
        }
        return new ReadOptions(charset, value);
    }

    Optional<Charset> charset() {
        return Optional.ofNullable(charset);
    }

    int maxBytes() {
        return maxBytes;
    }
}
