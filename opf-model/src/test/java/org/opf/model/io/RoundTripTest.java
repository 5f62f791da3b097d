package org.opf.model.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.opf.model.Network;
import org.opf.model.io.internal.Decimals;

class RoundTripTest {
    @Property(tries = 120, seed = "20260101", shrinking = ShrinkingMode.OFF)
    void whatWasWrittenReadsBackEqualAndWithoutWarnings(@ForAll long seed) throws IOException {
        Network network = new RandomNetworks(seed).next();
        for (String extension : List.of(".m", ".json", ".csv", ".JSON.gz")) {
            Path file = Files.createTempFile("round-trip", extension);
            try {
                Networks.write(network, file);
                LoadedCase loaded = Networks.load(file, ReadOptions.defaults());
                assertThat(loaded.network()).as(extension).isEqualTo(network);
                assertThat(loaded.warnings()).as(extension).isEmpty();
            } finally {
                Files.delete(file);
            }
        }
    }

    @Property(tries = 200, seed = "20260102")
    void numbersHaveTheSameBitsAsTheJdkGives(@ForAll long seed) {
        Random random = new Random(seed);
        for (int k = 0; k < 200; k++) {
            StringBuilder number = new StringBuilder();
            for (int digits = random.nextInt(1, 22); digits > 0; digits--) number.append(random.nextInt(10));
            if (random.nextBoolean()) number.insert(random.nextInt(number.length() + 1), '.');
            if (random.nextBoolean()) number.append('e').append(random.nextInt(-30, 30) * (k % 9 == 0 ? 13 : 1));
            String text = (random.nextBoolean() ? "-" : "") + number;
            assertThat(Double.doubleToRawLongBits(Decimals.parse(text)))
                    .as(text)
                    .isEqualTo(Double.doubleToRawLongBits(Double.parseDouble(text)));
        }
    }
}
