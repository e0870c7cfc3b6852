package lowcrest.cli.sweep;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import lowcrest.cli.job.Outputs;
import lowcrest.config.AirOptions;
import lowcrest.config.DriveOptions;
import lowcrest.config.FeedbackOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.PartSpec;
import lowcrest.config.Parts;
import lowcrest.config.ProfileOptions;
import lowcrest.config.RunOptions;
import lowcrest.config.SweepOptions;
import lowcrest.config.Values;
import lowcrest.io.Units;
import lowcrest.lab.goodput.Contest;
import lowcrest.lab.goodput.Setting;
import lowcrest.lab.link.EmissionReport;
import lowcrest.modem.WaveformChoice;
import lowcrest.station.SimulatedLink;
import lowcrest.waveform.Profile;
import picocli.CommandLine.Command;

/** {@code lowcrest goodput}. */
@Command(
        name = "goodput",
        description = "Compare the link's auto mode with plain OFDM and the best fixed mode, over simulated air.",
        footer = {
            "",
            "--channel takes a list, and --peak-snr a range (default: 10,14,20,30). Examples:",
            "  lowcrest goodput --pa rapp:p=2 --aclr 40 --channel awgn,epa,etu --doppler 5 --against all",
            "  lowcrest goodput --pa model.json --channel eva --doppler 30 --peak-snr 20 --against fixed",
            "  lowcrest goodput --pa rapp --channel etu --doppler 5 --waveform awpm,wht,gmc --report curves.html",
            "  lowcrest goodput --pa rapp --peak-snr 30 --drop 15 --against none"
        })
public final class GoodputCommand extends ShardableCommand {
    public GoodputCommand() {
        super(
                SweepOptions.AGAINST,
                ModeOptions.WAVEFORM
                        .label("NAMES")
                        .help("Also a curve for each of these, parted by commas, adapting in all else:\n"
                                + Parts.WAVEFORMS),
                SweepOptions.SEEDS,
                RunOptions.DURATION.usual("1s").help("Each run's air time (default: {})."),
                SweepOptions.DROP,
                ModeOptions.REFINE,
                DriveOptions.ALL,
                DriveOptions.TRUE_PA,
                DriveOptions.PA_DRIFT,
                AirOptions.ALL,
                FeedbackOptions.DELAY.help("How late feedback arrives (default: 10ms)."),
                ProfileOptions.ALL);
    }

    @Override
    Sweep<?> prepare(Outputs outputs) throws IOException {
        boolean hasAmplifier = has(DriveOptions.PA) || has(DriveOptions.TRUE_PA) || has(DriveOptions.DPD);
        if (hasAmplifier) {
            values().refuseTyped(
                            "would make back-off free; with an amplifier, goodput compares at a --peak-snr",
                            AirOptions.SNR);
        }
        Values atPeak = values().isTyped(AirOptions.SNR)
                ? values()
                : values().without(AirOptions.SNR)
                        .with(AirOptions.PEAK_SNR, find(AirOptions.PEAK_SNR).orElse("10,14,20,30"));
        Contest contest = new Contest(
                rivals(),
                waveforms(),
                seed(),
                get(SweepOptions.SEEDS),
                get(RunOptions.DURATION),
                values().isOn(ModeOptions.REFINE),
                get(SweepOptions.DROP));
        Profile profile = profile();
        DriveOptions.Simulated simulated = drive().simulated(profile, this::warn);
        double delayS = new SimulatedLink.WayBack(true, get(FeedbackOptions.DELAY), 0).delayS();
        List<Setting> settings = new ArrayList<>();
        List<String> channels = new ArrayList<>();
        for (String channel : PartSpec.split(get(AirOptions.CHANNEL))) {
            AirOptions one = new AirOptions(atPeak.with(AirOptions.CHANNEL, channel));
            outputs.protect(Path.of(channel));
            for (double snrDb : one.snrsDb("")) {
                settings.add(new Setting(
                        profile,
                        simulated.drive(),
                        simulated.truth(),
                        one.resolve(snrDb, profile, outputs::openRecording, this::warn),
                        delayS));
                channels.add(channel);
            }
        }
        boolean someFade = settings.stream()
                .map(Setting::air)
                .anyMatch(air -> air.channel().fades(air.dopplerHz()));
        settings.stream()
                .flatMap(setting -> AirOptions.doubts(setting.air(), profile).stream())
                .filter(doubt -> !(someFade && doubt.equals(AirOptions.NOTHING_FADES)))
                .distinct()
                .forEach(this::warn);
        AirOptions all =
                new AirOptions(atPeak.with(AirOptions.CHANNEL, String.join(", ", new LinkedHashSet<>(channels))));
        return new Sweep<>("run", sweeper -> contest.run(settings, sweeper), (results, interrupted) -> {
            GoodputReport report = new GoodputReport(contest, channels, settings, results);

            double worstDb = results.stream()
                    .mapToDouble(result -> result.auto().worstAclrDb())
                    .min()
                    .orElse(Double.NaN);
            if (EmissionReport.breaks(simulated.drive().target(), worstDb)) {
                warn(EmissionReport.brokenLimit(
                        simulated.drive().target(), "its ACLR is " + Units.db(worstDb) + " in the worst run"));
            }
            return report.build()
                    .line("simulated air", all.describe(settings.get(0).air()));
        });
    }

    private Map<String, WaveformChoice> waveforms() {
        Map<String, WaveformChoice> waveforms = new LinkedHashMap<>();
        PartSpec.split(get(ModeOptions.WAVEFORM)).stream()
                .filter(name -> !Parts.isAuto(name))
                .forEach(name -> waveforms.put(name.toLowerCase(Locale.ROOT), Parts.waveform(name)));
        return waveforms;
    }

    private Set<Contest.Rival> rivals() {
        Set<Contest.Rival> rivals = EnumSet.noneOf(Contest.Rival.class);
        for (String item : PartSpec.split(get(SweepOptions.AGAINST))) {
            switch (Parts.oneOf("rival", item, "plain", "dpd", "cfr", "fixed", "all", "none")) {
                case "all" -> rivals.addAll(EnumSet.allOf(Contest.Rival.class));
                case "none" -> {}
                default -> rivals.add(Contest.Rival.valueOf(item.strip().toUpperCase(Locale.ROOT)));
            }
        }
        return rivals;
    }
}
