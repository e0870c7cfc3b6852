package lowcrest.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class HtmlReportTest {
    @Test
    void aPageWithoutFiguresHasNoScript() {
        String page =
                HtmlReport.render(new Report("100% & more").table(Examples.claims(1)), "lowcrest link", text -> text);
        assertFalse(page.contains("<script"));
        assertTrue(page.contains("default-src 'none'"));
        assertTrue(page.contains("<title>100% &amp; more</title>"));
    }

    @Test
    void figuresKeepTheirOrderBetweenTheShortTablesAndTheLongOnes() {
        Report report = new Report("")
                .table(Examples.claims(41))
                .figure(Examples.rates())
                .figure(Examples.loading())
                .figure(Examples.peaks())
                .table(Examples.claims(40));
        List<String> order = Pattern.compile("Rate as|Bit loading|\"PAPR\"|beta0=2\\.10[23]|lowcrest paper")
                .matcher(HtmlReport.render(report, "lowcrest paper", text -> text))
                .results()
                .map(MatchResult::group)
                .toList();
        String row40 = "beta0=2.102";
        String row41 = "beta0=2.103";
        assertEquals(List.of(row40, "Rate as", "Bit loading", "\"PAPR\"", row40, row41, "lowcrest paper"), order);
    }
}
