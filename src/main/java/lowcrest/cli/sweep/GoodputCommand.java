package lowcrest.cli.sweep;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import lowcrest.cli.job.Converters;
import lowcrest.cli.job.ExclusiveOptions;
import lowcrest.cli.job.Outputs;
import lowcrest.cli.options.AirOptions;
import lowcrest.cli.options.DriftOption;
import lowcrest.cli.options.DriveOptions;
import lowcrest.cli.options.ProfileOptions;
import lowcrest.cli.options.RefineOption;
import lowcrest.cli.options.TruePaOption;
import lowcrest.cli.results.EmissionReport;
import lowcrest.config.PartSpec;
import lowcrest.config.Parts;
import lowcrest.config.Quantities;
import lowcrest.io.Units;
import lowcrest.lab.goodput.Contest;
import lowcrest.lab.goodput.Setting;
import lowcrest.report.Table;
import lowcrest.station.SimulatedLink;
import lowcrest.waveform.Profile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lowcrest goodput}. */
@Command(
        name = "goodput",
        description = "Compare the link's auto mode with plain OFDM and the best fixed mode, over simulated air.",
        footer = {
            "",
            "--channel takes a list, and --peak-snr a range (default: 10,14,20,30). Examples:",
            "  lowcrest goodput --pa rapp:p=2 --aclr 40 --channel awgn,epa,etu --doppler 5 --against all",
            "  lowcrest goodput --pa model.json --channel eva --doppler 30 --peak-snr 20 --against fixed",
            "  lowcrest goodput --pa rapp --peak-snr 30 --drop 15 --against none"
        })
public final class GoodputCommand extends ShardableCommand {
    @Option(
            names = "--against",
            order = 1,
            paramLabel = "RIVALS",
            description =
                    "Any of plain (default: ofdm with no predistortion or crest reduction), dpd (with the first), cfr (with both) and fixed (the best single mode, by search); or all, or none.")
    String against = "plain";

    @Option(
            names = "--seeds",
            order = 2,
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "Runs at each point, from --seed on (default: 5).")
    int seeds = 5;

    @Option(
            names = "--duration",
            order = 3,
            paramLabel = "TIME",
            converter = Converters.Seconds.class,
            description = "Each run's air time (default: 1s).")
    double seconds = 1;

    @Option(
            names = "--drop",
            order = 4,
            paramLabel = "DB",
            converter = Converters.Db.class,
            description = "Also count the frames that auto needs to meet a sudden drop of this size, and its end.")
    double dropDb;

    @Mixin
    RefineOption refine = new RefineOption();

    @Mixin
    DriveOptions drive = new DriveOptions();

    @Mixin
    TruePaOption truePa = new TruePaOption();

    @Mixin
    DriftOption drift = new DriftOption();

    @Mixin
    AirOptions air = new AirOptions();

    @Option(
            names = "--feedback-delay",
            order = 37,
            paramLabel = "TIME",
            converter = Converters.Seconds.class,
            description = "How late feedback arrives (default: 10ms).")
    double feedbackDelayS = SimulatedLink.WayBack.USUAL.delayS();

    @Mixin
    ProfileOptions profileOptions = new ProfileOptions();

    @Override
    Sweep<?> prepare(Outputs outputs) throws IOException {
        ExclusiveOptions.refuseTyped(
                spec, List.of("--snr"), "would make back-off free; goodput compares at a --peak-snr");
        air.snr = null;
        air.peakSnr = Objects.requireNonNullElse(air.peakSnr, "10,14,20,30");
        Contest contest = new Contest(rivals(), seed, seeds, seconds, refine.isOn(), dropDb);
        Profile profile = profileOptions.resolve();
        TruePaOption.Simulated simulated = truePa.resolve(drive, drift.resolve(), profile, this::warn);
        double delayS = new SimulatedLink.WayBack(true, feedbackDelayS, 0).delayS();
        List<Setting> settings = new ArrayList<>();
        List<String> channels = new ArrayList<>();
        for (String channel : PartSpec.split(air.channel)) {
            air.channel = channel;
            outputs.protect(Path.of(channel));
            for (double snrDb : Quantities.decibelRange("--peak-snr", air.peakSnr)) {
                settings.add(new Setting(
                        profile,
                        simulated.drive(),
                        simulated.truth(),
                        air.resolve(snrDb, profile, outputs, this).atSaturation(),
                        delayS));
                channels.add(channel);
            }
        }
        settings.stream()
                .flatMap(setting -> AirOptions.doubts(setting.air(), profile).stream())
                .distinct()
                .forEach(this::warn);
        air.channel = String.join(", ", new LinkedHashSet<>(channels));
        return new Sweep<>("run", sweeper -> contest.run(settings, sweeper), (results, interrupted) -> {
            GoodputReport report = new GoodputReport(contest, channels, settings, results);
            Table points = report.points();
            double worstDb = results.stream()
                    .mapToDouble(result -> result.auto().worstAclrDb())
                    .min()
                    .orElse(Double.NaN);
            if (EmissionReport.breaks(simulated.drive().target(), worstDb)) {
                warn(EmissionReport.brokenLimit(
                        simulated.drive().target(), "its ACLR is " + Units.db(worstDb) + " in the worst run"));
            }
            return new Shown(
                    report.build()
                            .line("simulated air", air.describe(settings.get(0).air())),
                    points);
        });
    }

    private Set<Contest.Rival> rivals() {
        Set<Contest.Rival> rivals = EnumSet.noneOf(Contest.Rival.class);
        for (String item : PartSpec.split(against)) {
            switch (Parts.oneOf("rival", item, "plain", "dpd", "cfr", "fixed", "all", "none")) {
                case "all" -> rivals.addAll(EnumSet.allOf(Contest.Rival.class));
                case "none" -> {}
                default -> rivals.add(Contest.Rival.valueOf(item.strip().toUpperCase(Locale.ROOT)));
            }
        }
        return rivals;
    }
}
