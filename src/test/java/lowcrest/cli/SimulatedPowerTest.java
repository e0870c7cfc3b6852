package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.Fixtures;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.meter.Spectrum;
import lowcrest.dsp.meter.Welch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The SNR and SIR that commands are given, against the powers in their samples. */
class SimulatedPowerTest {
    private static final double RATE_HZ = 8e6;
    private static final Spectrum.Band BAND = new Spectrum.Band(0, 2e6);

    @TempDir
    Path folder;

    static Stream<String> stillChannels() {
        return Stream.of("awgn", "chafii", "epa:fading=off", "eva:fading=off", "etu:fading=off", "table", "saved");
    }

    /** The files' taps are far from unit gain, and reinforce each other. */
    private String channel(String name) throws IOException {
        return switch (name) {
            case "table" ->
                Files.writeString(folder.resolve("taps.csv"), "re,im\n5,0\n3,1\n1,0\n")
                        .toString();
            case "saved" ->
                Files.writeString(
                                folder.resolve("saved.json"),
                                "{\"format\":\"lowcrest-channel\",\"version\":1,\"tap_spacing_s\":2.5e-7,\"times_s\":[0],\"taps\":[[2,0,2,0,1,1]]}")
                        .toString();
            default -> name;
        };
    }

    /** White noise shows its density far from the signal. */
    @ParameterizedTest
    @MethodSource("stillChannels")
    void aLinkIsHeardAtItsSnr(String name) throws IOException {
        Spectrum heard = spectrum(frames(recordedLink("--snr 10 --channel " + channel(name))));
        double noise = heard.power(new Spectrum.Band(3e6, 2e6));
        assertEquals(10, Decibels.ofPower(heard.power(BAND) / noise - 1), 0.2);
    }

    @Test
    void backOffCostsPeakSnr() throws IOException {
        Spectrum heard = spectrum(frames(recordedLink("--peak-snr 20 --pa rapp --backoff 9 --channel epa:fading=off")));
        assertEquals(11, Decibels.ofPower(heard.power(BAND) / heard.power(new Spectrum.Band(3e6, 2e6)) - 1), 0.2);
    }

    /** The silence before the first frame holds only the disturbance, in 1024 chips, which give it to about 0.15 dB. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "--snr 10 --noise REC",
                "--snr inf --sir 10 --interference tone",
                "--snr inf --sir 10 --interference REC",
                "--snr inf --sir 10 --interference impulses:rate=500k,length=1us"
            })
    void aLinkMeetsItsNoiseAndInterference(String options) throws IOException {
        Samples heard = recordedLink(options.replace("REC", colouredNoise()) + " --channel eva:fading=off");
        double other = spectrum(Signals.slice(heard, 0, 4096)).power(BAND);
        assertEquals(10, Decibels.ofPower(spectrum(frames(heard)).power(BAND) / other - 1), 0.5);
    }

    @ParameterizedTest
    @MethodSource("stillChannels")
    void measureReadsTheSnrThatWasSet(String name) throws IOException {
        JsonNode result = Run.of(
                        "measure --json --frames 8 --waveform ofdm --impairments none --snr 15 --channel {}",
                        channel(name))
                .done();
        assertEquals(15, result.at("/rows/0/snr_db").asDouble(), 0.5);
    }

    /** At 2 MHz, fixed EPA is nearly flat. Q(√5) is 0.0127, and AWGN loses every such frame at −1 dB. */
    @Test
    void noFixedChannelBeatsAwgn() throws IOException {
        JsonNode bits = Run.of("ber --json --waveform ofdm --modulation qpsk --channel epa:fading=off --snr 7")
                .done()
                .at("/points/0");
        assertEquals(0.0127, bits.get("ber").asDouble(), 0.0015);
        JsonNode frames = Run.of(
                        "per --json --waveform ofdm --modulation qpsk --channel epa:fading=off --snr=-1,8 --frames 10")
                .done();
        assertEquals(List.of("10", "0"), frames.get("points").findValuesAsText("lost"));
    }

    @ParameterizedTest
    @MethodSource("stillChannels")
    void aPlanHasUnitMeanGain(String name) throws IOException {
        JsonNode gains = Run.of("plan --json --waveform gmc --channel {}", channel(name))
                .done()
                .at("/gain_db/0");
        double sum = IntStream.range(0, gains.size())
                .mapToDouble(k -> Decibels.toPower(gains.get(k).asDouble()))
                .sum();
        assertEquals(0, Decibels.ofPower(sum / gains.size()), 0.05);
    }

    /** The run without a disturbance gives the signal, and the difference of the two gives the disturbance. */
    @ParameterizedTest
    @MethodSource("stillChannels")
    void impairAddsWhatItSays(String name) throws IOException {
        String air = "--bandwidth 2M --channel " + channel(name);
        Samples signal = Signals.resampled(Fixtures.noise(1 << 15, 1), 1 << 17);
        Samples clean = impaired(signal, air);
        assertEquals(Signals.powerDbfs(signal), Signals.powerDbfs(clean), 0.1);
        for (String options : List.of(
                "--snr 10",
                "--snr 10 --noise REC",
                "--sir 10 --interference tone",
                "--sir 10 --interference REC,offset=300k",
                "--sir 10 --interference impulses:rate=200k,length=1us")) {
            Samples added = impaired(signal, air + " " + options.replace("REC", colouredNoise()));
            Arithmetic.addScaled(clean, 0, -1, added, 0, added.capacity());
            assertEquals(
                    10,
                    Decibels.ofPower(Signals.meanPower(clean) / spectrum(added).power(BAND)),
                    0.25,
                    options);
        }
    }

    /** With no --bandwidth the band is the sample rate, and this signal lies where the channel is 5 dB over its mean. */
    @Test
    void impairCountsWhatAFixedChannelDoesToANarrowSignal() throws IOException {
        Samples signal = Signals.resampled(Fixtures.noise(1 << 12, 1), 1 << 17);
        Samples clean = impaired(signal, "--channel chafii");
        Samples added = impaired(signal, "--channel chafii --snr 10");
        Arithmetic.addScaled(clean, 0, -1, added, 0, added.capacity());
        assertEquals(10, Signals.powerDbfs(clean) - Signals.powerDbfs(added), 0.1);
    }

    /** 96 kHz less two sample rates is −4 kHz, which the receiver would find. */
    @ParameterizedTest
    @ValueSource(strings = {"50k", "96k", "100k"})
    void aCarrierOutsideTheSampledBandDeliversNothing(String rate) throws IOException {
        Path file = Files.write(folder.resolve("in"), Fixtures.bytes(500, 1));
        String air = " --frequency 2400M --snr 40 --rate " + rate;
        Run.of("link {} -o {} --timeout 2" + air, file, folder.resolve("out"))
                .assertFails(1, "the carrier is 96 kHz off, which puts the signal outside");
        Run.of("measure --frames 2 --waveform ofdm" + air).assertFails(1, "the carrier is 96 kHz off");
        assertEquals(
                3,
                Run.of("per --json --frames 3" + air)
                        .done()
                        .at("/points/0/lost")
                        .asInt());
        Run.of("pa measure --pa rapp --rate " + rate).assertFails(2, "outside the receiver's band");
    }

    /** The tone is at 0.8 MHz in its recording, so the offset puts it at 4.3 MHz; it once came back at −3.7. */
    @ParameterizedTest
    @ValueSource(doubles = {2e6, 8e6})
    void anInterferersOffsetDoesNotWrapRound(double ownRateHz) throws IOException {
        Samples two = Fixtures.tone(40_000, 0.8e6 / ownRateHz, 0.1);
        Arithmetic.addScaled(Fixtures.tone(40_000, -0.5e6 / ownRateHz, 0.1), 0, 1, two, 0, 40_000);
        Path file = RawFiles.write(folder.resolve("two.cf32"), two);
        Spectrum heard = spectrum(impaired(
                Fixtures.tone(1 << 15, 0, 0.1),
                "--sir 0 --interference " + file + ":rate=" + ownRateHz + ",offset=3.5M,power=all"));
        assertEquals(-20, Decibels.ofPower(heard.power(new Spectrum.Band(3e6, 2e5))), 0.3);
        assertTrue(Decibels.ofPower(heard.power(new Spectrum.Band(-3.7e6, 2e5))) < -80);
    }

    private Samples recordedLink(String options) throws IOException {
        Path file = Files.write(folder.resolve("in"), Fixtures.bytes(20_000, 1));
        Path heard = folder.resolve("heard.cf32");
        Run run = Run.of(
                "link {} -o {} --record {} --feedback none --waveform ofdm --modulation bpsk --impairments none "
                        + options,
                file,
                folder.resolve("out"),
                heard);
        assertTrue(run.exit() < 2, run.err());
        return RawFiles.read(heard);
    }

    /** Without the silence at each end. */
    private static Samples frames(Samples heard) {
        return Signals.slice(heard, 5000, heard.capacity() - 10_000);
    }

    private Samples impaired(Samples signal, String options) throws IOException {
        Path out = folder.resolve("out.cf32");
        Run.of(
                        "impair {} -o {} --force --json --rate 8M " + options,
                        RawFiles.write(folder.resolve("in.cf32"), signal),
                        out)
                .done();
        return RawFiles.read(out);
    }

    /** As options name it. It falls toward the edges of its band. */
    private String colouredNoise() throws IOException {
        Samples white = Fixtures.noise(1 << 16, 2);
        Samples noise = Signals.slice(white, 1, white.capacity());
        Arithmetic.addScaled(white, 0, 0.7f, noise, 0, white.capacity());
        return RawFiles.write(folder.resolve("noise.cf32"), noise) + ":rate=8M";
    }

    private static Spectrum spectrum(Samples x) {
        return Welch.spectrum(x, 0, x.capacity(), 512, RATE_HZ);
    }
}
