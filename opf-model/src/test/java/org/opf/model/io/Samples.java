package org.opf.model.io;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.opf.model.Fault;
import org.opf.model.InvalidInputException;

/** The sample files beside these tests, and ways to read text as if it were a file. */
final class Samples {
    private Samples() {}

    static byte[] bytes(String name) {
        try (InputStream in = Objects.requireNonNull(Samples.class.getResourceAsStream(name), name)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String text(String name) {
        return new String(bytes(name), StandardCharsets.UTF_8).replace("\r\n", "\n");
    }

    /** A sample with pairs of texts replaced, each of which must occur in it. */
    static String edited(String name, String... oldAndNew) {
        String text = text(name);
        for (int k = 0; k < oldAndNew.length; k += 2) {
            if (!text.contains(oldAndNew[k])) throw new IllegalArgumentException(name + " lacks " + oldAndNew[k]);
            text = text.replace(oldAndNew[k], oldAndNew[k + 1]);
        }
        return text;
    }

    static LoadedCase load(String name) {
        return load(name, bytes(name));
    }

    static LoadedCase load(String name, String text) {
        return load(name, text.getBytes(StandardCharsets.UTF_8));
    }

    static LoadedCase load(String name, byte[] bytes) {
        return Networks.load(new ByteArrayInputStream(bytes), name, ReadOptions.defaults());
    }

    /** The faults that a call must raise, without their file. */
    static List<String> faults(ThrowingCallable call) {
        InvalidInputException invalid = catchThrowableOfType(InvalidInputException.class, call);
        if (invalid == null) throw new AssertionError("the input was accepted");
        return invalid.faults().stream()
                .map(fault -> Fault.of("", fault.line(), fault.element(), fault.cause())
                        .toString())
                .toList();
    }

    static List<String> faults(String name, String text) {
        return faults(() -> load(name, text));
    }
}
