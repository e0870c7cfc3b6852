package lowcrest.cli.sweep;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import lowcrest.cli.job.Outputs;
import lowcrest.config.Parts;
import lowcrest.config.RunOptions;
import lowcrest.config.SweepOptions;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import lowcrest.lab.papers.Paper;
import lowcrest.lab.papers.study.Claim;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.report.Plot;
import lowcrest.report.Report;
import lowcrest.report.Rows;
import lowcrest.report.Table;
import picocli.CommandLine.Command;

/** {@code lowcrest reproduce}. */
@Command(
        name = "reproduce",
        description =
                "Run a paper's figures and tables, with ideal timing and channel knowledge, and say which claims hold.",
        footer = {
            "",
            "A claim that does not hold is a result, and the exit code is still 0. Examples:",
            "  lowcrest reproduce chafii --report chafii.html",
            "  lowcrest reproduce aquino --full --csv aquino.csv"
        })
public final class ReproduceCommand extends SweepCommand {
    private static final double FULL_EFFORT = 10;
    private static final double QUICK_EFFORT = 0.1;

    public ReproduceCommand() {
        super(SweepOptions.PAPER, SweepOptions.FULL, SweepOptions.QUICK, RunOptions.THREADS);
    }

    @Override
    public Outcome run(Outputs outputs) throws IOException {
        if (get(SweepOptions.FULL) && get(SweepOptions.QUICK)) {
            throw new BadInput("--full and --quick exclude each other; give one");
        }
        double effort = get(SweepOptions.FULL) ? FULL_EFFORT : get(SweepOptions.QUICK) ? QUICK_EFFORT : 1;
        List<Paper> all = List.of(Paper.values());
        List<Paper> papers = !has(SweepOptions.PAPER)
                ? all
                : List.of(Parts.pick("paper", get(SweepOptions.PAPER), all, Paper::label));
        Function<Sweeper, List<Paper.Findings>> work = sweeper -> papers.stream()
                .filter(each -> !sweeper.isStopped())
                .map(each -> each.reproduce(effort, seed(), sweeper))
                .toList();
        return runWhole(new Sweep<>("trial", work, (found, interrupted) -> show(papers, found)), outputs);
    }

    private Report show(List<Paper> papers, List<Paper.Findings> found) {
        List<Claim> claims =
                found.stream().flatMap(findings -> findings.claims().stream()).toList();
        Report report = new Report(claims.stream().filter(Claim::holds).count() + " of "
                + Units.count(claims.size(), "claim") + " hold, with ideal timing and channel knowledge"
                + (get(SweepOptions.QUICK) ? ", on a tenth of the trials." : "."));
        Table table = new Rows<>(found)
                .column("paper", "paper", "%s", findings -> findings.paper().label())
                .shownIf(papers.size() > 1)
                .split(Paper.Findings::claims)
                .column("source", "source", "%s", Claim::source)
                .column("claim", "claim", "%s", Claim::claim)
                .column("published", "published", "%s", Claim::published)
                .column("measured", "measured", "%s", Claim::measured)
                .column("holds", "holds", "%s", Claim::holds);
        for (Paper.Findings findings : found) {
            String name = findings.paper().label();
            report.line(name, findings.paper().citation());
            for (Plot plot : findings.plots()) {
                report.figure(papers.size() > 1 ? plot.titled(name + ", " + plot.title()) : plot);
            }
        }
        return report.line(
                        "unless stated",
                        "PAPR is what 1 block in 1000 passes; 1× and 4× are samples a chip; [ ] is a 95% interval")
                .value("full", get(SweepOptions.FULL))
                .value("quick", get(SweepOptions.QUICK))
                .mainTable("claims", table);
    }
}
