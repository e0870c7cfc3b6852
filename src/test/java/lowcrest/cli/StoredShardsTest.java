package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import lowcrest.Goldens;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A shard that an earlier lowcrest stored merges with one of today's, so each sweep must spell its options as it did. */
class StoredShardsTest {
    @TempDir
    Path folder;

    /** Each golden file is what the same command wrote with {@code --shard 1/2}. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "ber --waveform ofdm,wht --modulation 16qam --code conv-1/2 --channel eva --doppler 5.5 --ebn0 5,14 --min-errors 30 --max-bits 20k --frame-bytes 100 --equalizer zf --pa rapp:p=3 --ibo 6 --dpd on --cfr on --clip 5 --subcarriers 64 --prefix 1/8 --crossfade 2 --oversample 2 --rate 4M --seed 7",
                "papr --waveform wht --waveform sc-fde --modulation qpsk,16qam --blocks 100 --profile narrow --pa rapp --backoff 9 --dpd off --cfr block",
                "per --waveform wht --modulation bpsk --code ldpc-2/3 --frame-bytes 20 --peak-snr 12:3:15 --frames 4 --min-errors 3 --training-spacing 8 --pa rapp --true-pa rapp:sat=0.4 --aclr 30 --tolerance 0.5 --channel epa --doppler 2Hz --impairments none --ppm -5 --frequency 915MHz --interference tone:offset=300k --sir 20",
                "goodput --seeds 2 --duration 50ms --peak-snr 20 --channel awgn --drop 0 --against none --feedback-delay 2ms --refine off --pa rapp --backoff 9 --pa-drift -1:1s --rate 8MS/s",
                "thresholds --modulation bpsk --code none --frames 10"
            })
    void aStoredShardMergesWithANewOne(String command) throws IOException {
        Path stored = Goldens.FOLDER.resolve("shards/" + command.substring(0, command.indexOf(' ')) + "-1-of-2.json");
        Run.of(command + " --json --shard 2/2 --checkpoint {}", folder).done();
        Path fresh = folder.resolve("shard-2-of-2.json");

        assertEquals(sweepOf(stored), sweepOf(fresh));
        JsonNode merged = Run.of("merge --json {} {}", stored, fresh).done();
        assertFalse(merged.required("interrupted").asBoolean());
    }

    private static JsonNode sweepOf(Path shard) throws IOException {
        return new ObjectMapper().readTree(shard.toFile()).requiredAt("/contents/sweep");
    }
}
