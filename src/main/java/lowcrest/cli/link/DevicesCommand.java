package lowcrest.cli.link;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import lowcrest.cli.job.CsvOption;
import lowcrest.cli.job.Job;
import lowcrest.cli.job.Outputs;
import lowcrest.radio.RadioSurvey;
import lowcrest.report.Report;
import lowcrest.report.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code lowcrest devices}. */
@Command(
        name = "devices",
        description = "List the radio libraries and radios found, and how to fix what is missing. It never transmits.",
        footer = {"", "Examples:", "  lowcrest devices", "  native/emulate ./lowcrest devices --json"})
public final class DevicesCommand extends Job {
    @Mixin
    CsvOption csv = new CsvOption();

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        Consumer<Table> writeCsv = csv.stage(outputs);
        RadioSurvey survey = RadioSurvey.take();
        Report report = new Report(
                survey.radios().isEmpty()
                        ? "No radio found. Plug one in, or rehearse on emulated ones with native/emulate."
                        : "These are the names that --radio takes.");
        Table libraries = new Table(
                new Table.Column("name", "library", "%s"),
                new Table.Column("found", "found", "%s"),
                new Table.Column("detail", "version or cure", "%s"));
        for (RadioSurvey.Library library : survey.libraries()) {
            libraries.add(library.name(), library.found(), library.detail());
            report.line(library.name(), library.detail());
        }
        Table radios = new Table(
                new Table.Column("radio", "radio", "%s"),
                new Table.Column("label", "label", "%s"),
                new Table.Column("problem", "problem", "%s"));
        survey.radios().forEach(radio -> radios.add(radio.spec(), radio.label(), radio.problem()));
        writeCsv.accept(radios);
        return new Outcome(
                report.value("libraries", libraries.records())
                        .value("radios", radios.records())
                        .table(radios),
                Optional.empty());
    }
}
