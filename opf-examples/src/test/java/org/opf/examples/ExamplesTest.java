package org.opf.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the examples, and holds the documentation to their code. */
class ExamplesTest {
    private static String output(Consumer<String[]> main) {
        PrintStream console = System.out;
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        System.setOut(new PrintStream(bytes, true, StandardCharsets.UTF_8));
        try {
            main.accept(new String[0]);
        } finally {
            System.setOut(console);
        }
        return bytes.toString(StandardCharsets.UTF_8);
    }

    @Test
    void eachExampleRuns() {
        assertThat(output(SolveFile::main)).contains("cost per hour: 6967.2", "price at bus 10"); // Ipopt finds 6967.23
        assertThat(output(ExtendOpf::main)).containsPattern("saves \\[[1-9]\\d*\\.\\d+]");
        assertThat(output(GeneralProblem::main)).contains("OPTIMAL at [0.3333", ", 0.6666");
    }

    @ParameterizedTest
    @CsvSource({"README.md, SolveFile", "docs/extending.md, ExtendOpf", "docs/extending.md, GeneralProblem"})
    void theDocumentationShowsTheExamplesCode(String page, String example) throws IOException {
        String source = Files.readString(Path.of("opf-examples/src/main/java/org/opf/examples", example + ".java"));
        String body = source.substring(source.indexOf("args) {") + "args) {".length(), source.lastIndexOf("    }"));
        assertThat(Files.readString(Path.of(page))).containsIgnoringWhitespaces(body);
    }
}
