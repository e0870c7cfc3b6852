package lowcrest.cli.link;

import java.io.IOException;
import java.util.List;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.config.RunOptions;
import lowcrest.radio.RadioSurvey;
import lowcrest.radio.Radios;
import lowcrest.report.Report;
import lowcrest.report.Table;
import picocli.CommandLine.Command;

/** {@code lowcrest devices}. */
@Command(
        name = "devices",
        description = "List the radio libraries and radios found, and how to fix what is missing. It never transmits.",
        footer = {"", "Examples:", "  lowcrest devices", "  native/emulate ./lowcrest devices --json"})
public final class DevicesCommand extends Job {

    public DevicesCommand() {
        super(RunOptions.CSV);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        stageCsv(outputs);
        List<RadioSurvey> surveys = Radios.survey();
        List<RadioSurvey.Found> found =
                surveys.stream().flatMap(survey -> survey.radios().stream()).toList();
        Report report = new Report(
                found.isEmpty()
                        ? "No radio found. Plug one in, or rehearse on emulated ones with native/emulate."
                        : "These are the names that --radio takes.");
        Table libraries = new Table(
                new Table.Column("name", "library", "%s"),
                new Table.Column("found", "found", "%s"),
                new Table.Column("detail", "version or cure", "%s"));
        for (RadioSurvey survey : surveys) {
            libraries.add(survey.library(), survey.found(), survey.detail());
            report.line(survey.library(), survey.detail());
        }
        Table radios = new Table(
                new Table.Column("radio", "radio", "%s"),
                new Table.Column("label", "label", "%s"),
                new Table.Column("problem", "problem", "%s"));
        found.forEach(radio -> radios.add(radio.spec(), radio.label(), radio.problem()));

        report.value("libraries", libraries.records()).value("radios", radios.records());
        return new Outcome(report.table(radios).csv(radios));
    }
}
