package org.opf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolveCommandTest {
    private static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private StringWriter out;
    private StringWriter err;

    @TempDir
    Path folder;

    private int run(Object... arguments) {
        out = new StringWriter();
        err = new StringWriter();
        return Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.of(arguments).map(Object::toString).toArray(String[]::new));
    }

    private JsonNode json() throws IOException {
        return JSON.readTree(out.toString());
    }

    private Path triangle(UnaryOperator<String> change) throws IOException {
        String text = Files.readString(Path.of(System.getProperty("opf.root"), "data", "triangle3.m"));
        return Files.writeString(folder.resolve("grid.m"), change.apply(text));
    }

    @Test
    void theSummaryGivesCostLossesLimitsAndPrices() {
        assertThat(run("solve", "triangle3", "--dc")).isZero();
        assertThat(out.toString())
                .contains(
                        "optimal",
                        "4800.00 per hour",
                        "Losses",
                        "branch 2 (1-3) at 80.0 MVA",
                        "20.00 per MWh at bus 1 to 80.00 per MWh at bus 3");
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void jsonIsOneObjectInFileOrder() throws IOException {
        assertThat(run(
                        "solve",
                        "valley14",
                        "--json",
                        "--progress",
                        "--repeat",
                        2,
                        "--kkt",
                        "hybrid",
                        "--threads",
                        1,
                        "--backend",
                        "cpu"))
                .isZero();
        JsonNode result = json();
        assertThat(result.fieldNames())
                .toIterable()
                .contains("objective", "iterations", "maxViolationPu", "lossesMw", "seconds");
        assertThat(Stream.of("status", "solver", "kkt", "backend")
                        .map(name -> result.get(name).asText()))
                .containsExactly("optimal", "ipm", "hybrid", "cpu");
        assertThat(result.get("buses").get(13).fieldNames())
                .toIterable()
                .contains("id", "vmPu", "vaDeg", "priceP", "priceQ", "priceCongestion");
        assertThat(result.get("generators").get(6).get("bus").asInt()).isEqualTo(11);
        assertThat(result.get("generators").get(6).get("pMw").asDouble()).isZero();
        assertThat(err.toString()).contains("iteration   1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--rating=b",
                "--dc",
                "--flow-limit=current",
                "--controls=rounded",
                "--objective=losses",
                "--soft-limits",
                "--start=random",
                "--barrier=monotone"
            })
    void checkConfirmsAResultAndAWarmStartReadsIt(String flag) throws IOException {
        Path result = folder.resolve("result.json");
        assertThat(run("solve", "synthetic:60:2", flag, "--out", result)).isZero();
        assertThat(run("check", "synthetic:60:2", result, "--json")).isZero();
        assertThat(json().get("status").asText()).isEqualTo("feasible");
        assertThat(run("solve", "synthetic:60:2", flag, "--warm-start", result, "--json"))
                .isZero();
        assertThat(json().get("iterations").asInt())
                .isLessThan(JSON.readTree(result.toFile()).get("iterations").asInt());
    }

    @Test
    void checkCatchesAResultThatWasChanged() throws IOException {
        run("solve", "valley14", "--json");
        JsonNode changed = json();
        ((ObjectNode) changed.get("generators").get(0)).put("pMw", 10);
        assertThat(run("check", "valley14", Files.writeString(folder.resolve("changed.json"), changed.toString())))
                .isEqualTo(1);
        assertThat(out.toString()).contains("bus 1: lacks active power", "states an objective");
    }

    @Test
    void tenTimesTheLoadCannotPassForAnOptimum() throws IOException {
        Path heavy = triangle(text -> text.replace("150\t30", "1500\t300"));
        assertThat(run("solve", heavy, "--json")).isEqualTo(1);
        assertThat(json().get("status").asText()).isEqualTo("infeasible");
        assertThat(json().path("objective").isNumber()).isFalse();
        assertThat(run("solve", heavy)).isEqualTo(1);
        assertThat(out.toString()).contains("above Pmax by", "not a solution").doesNotContain("Cost");
        assertThat(run(
                        "solve",
                        heavy,
                        "--soft-limits",
                        "--price",
                        "shedding=1000",
                        "--out",
                        folder.resolve("soft.json")))
                .isZero();
        assertThat(out.toString()).contains("relaxed", "bus 3: lacks active power");
        assertThat(run("check", heavy, folder.resolve("soft.json"))).isZero();
        assertThat(out.toString()).contains("relaxed");
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                Arguments.of("150\t30", "15o\t30", 10, "15o"),
                Arguments.of("1\t200\t0;", "1\t200\t300;", 15, "crossed bounds"),
                Arguments.of("\t2\t2\t0\t0\t0\t0", "\t1\t2\t0\t0\t0\t0", 9, "duplicate"),
                Arguments.of("2\t3\t0.005", "2\t9\t0.005", 23, "unknown bus 9"),
                Arguments.of("mpc.baseMVA = 100;", "mpc = other(1);", 4, "mpc"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aFaultIsNamedWithItsLine(String good, String bad, int line, String cause) throws IOException {
        Path file = triangle(text -> text.replace(good, bad));
        for (String command : List.of("solve", "check")) {
            assertThat(run(command, file, "--json")).isEqualTo(2);
            assertThat(err.toString()).contains("grid.m, line " + line, cause).doesNotContain("Exception");
            assertThat(out.toString()).isEmpty();
        }
    }

    @Test
    void missingEmptyAndTruncatedFiles() throws IOException {
        assertThat(run("solve", folder.resolve("none.m"))).isEqualTo(2);
        assertThat(err.toString()).contains("none.m");
        assertThat(run("solve", triangle(text -> ""))).isEqualTo(2);
        assertThat(err.toString()).contains("empty");
        assertThat(run("solve", triangle(text -> text.substring(0, text.indexOf("0.02\t80")))))
                .isEqualTo(2);
        assertThat(err.toString()).contains("grid.m, line");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--tol=0",
                "--tol=x",
                "--kkt=none",
                "--solver=none",
                "--backend=cuda",
                "--repeat=0",
                "--threads=0",
                "--time-limit=-1",
                "--max-iterations=-1",
                "--out=a.txt",
                "--out=no/such/a.json",
                "--rating=D",
                "--price=overload=1",
                "--warm-start=none.json",
                "--unknown"
            })
    void aBadFlagIsAUsageError(String flag) {
        assertThat(run("solve", "triangle3", flag)).isEqualTo(2);
        assertThat(err.toString()).startsWith("error: ").doesNotContain("Exception");
    }

    @Test
    void aLimitIsAFailureAndNoCommandIsAUsageError() {
        assertThat(run("solve", "valley14", "--max-iterations", 2)).isEqualTo(1);
        assertThat(out.toString()).contains("iteration_limit");
        assertThat(run()).isEqualTo(2);
    }

    @Test
    void secureWritesAResultThatCheckReads() throws IOException {
        Path outages = Files.writeString(folder.resolve("outages.csv"), "from,to\n2,3\n");
        Path result = folder.resolve("secure.json");
        assertThat(run("secure", "valley14", "--outages", outages, "--json", "--out", result))
                .isZero();
        assertThat(json().get("costOfSecurity").asDouble()).isPositive();
        assertThat(json().get("outages").get(0).get("binding").asBoolean()).isTrue();
        assertThat(run("check", "valley14", result)).isZero();
        assertThat(run("secure", "feeder12", "--out", folder.resolve("secure.csv")))
                .isEqualTo(1);
        assertThat(out.toString()).contains("infeasible", "branch 11: islanded, 0.25");
        assertThat(Files.readString(folder.resolve("secure.csv"))).contains("costOfSecurity", "islanded");
        assertThat(run("secure", "valley14", "--corrective", -1)).isEqualTo(2);
    }
}
