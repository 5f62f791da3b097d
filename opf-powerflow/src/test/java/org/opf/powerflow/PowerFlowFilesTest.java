package org.opf.powerflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.opf.powerflow.Grids.line;
import static org.opf.powerflow.Grids.twoBuses;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.opf.model.InvalidInputException;
import org.opf.model.Network;
import org.opf.model.Outage;
import org.opf.model.io.Networks;

/** What is written, as other readers see it. */
class PowerFlowFilesTest {
    @TempDir
    Path folder;

    @Test
    void writesAPowerFlowInEachFormat() throws IOException {
        PowerFlowResult result = PowerFlow.solve(twoBuses(0, 90)
                .changeBranch("a", branch -> branch.ratingAMva(80))
                .build());
        for (String name : List.of("flow.json", "flow.csv", "flow.m"))
            PowerFlowFiles.write(result, folder.resolve(name));

        JsonNode json = new ObjectMapper().readTree(folder.resolve("flow.json").toFile());
        assertThat(json.get("version").asInt()).isEqualTo(1);
        assertThat(json.get("status").asText()).isEqualTo("converged");
        assertThat(json.at("/buses/1/vmPu").asDouble()).isCloseTo(0.9, within(1e-7));
        assertThat(json.at("/generators/0/qMvar").asDouble()).isCloseTo(100, within(1e-5));
        assertThat(json.get("maxViolationPu").asDouble()).isCloseTo(0.2, within(1e-7));
        assertThat(Files.readAllLines(folder.resolve("flow.csv")))
                .extracting(row -> row.substring(0, row.indexOf(',')))
                .containsExactly("element", "result", "bus", "bus", "generator", "branch", "violation");
        assertThat(Networks.read(folder.resolve("flow.m")).bus(2).voltagePu()).isCloseTo(0.9, within(1e-7));
    }

    @Test
    void writesAScreeningWorstFirstAndKeepsLabelsAsText() throws IOException {
        Network network = twoBuses(300, 0).add(line("weak", 1, 2, 0.5).build()).build();
        ScreeningResult result = Screening.of(network)
                .run(List.of(Outage.ofBranch("weak"), Outage.of("=1+1, north", List.of("a"), List.of())));
        PowerFlowFiles.write(result, folder.resolve("screen.json"));
        PowerFlowFiles.write(result, folder.resolve("screen.csv"));

        JsonNode json =
                new ObjectMapper().readTree(folder.resolve("screen.json").toFile());
        assertThat(json.get("status").asText()).isEqualTo("completed");
        assertThat(json.at("/outages/0/status").asText()).isEqualTo("diverged");
        assertThat(json.at("/outages/0/lossesMw").isNull()).isTrue();
        assertThat(json.at("/outages/0/worstBuses/0/at").asText()).isEqualTo("bus 2");
        assertThat(json.at("/outages/1/branches/0").asText()).isEqualTo("weak");
        assertThat(Files.readAllLines(folder.resolve("screen.csv")).get(2)).contains("\"'=1+1, north\"");
        assertThatThrownBy(() -> PowerFlowFiles.write(result, folder.resolve("screen.m")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(".json or .csv");
    }
}
