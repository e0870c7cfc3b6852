package lowcrest.lab.papers;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import lowcrest.lab.papers.study.Claim;

/** A paper's claims as they were measured. A test names one by its source and some of its words. */
record Verdicts(List<Claim> claims) {
    void assertHolds(String source, String words) {
        assertVerdict(true, source, words);
    }

    void assertRefuted(String source, String words) {
        assertVerdict(false, source, words);
    }

    private void assertVerdict(boolean holds, String source, String words) {
        List<Claim> named = claims.stream()
                .filter(claim -> claim.source().equals(source) && claim.claim().contains(words))
                .toList();
        assertEquals(1, named.size(), source + ", '" + words + "' names " + named);
        assertEquals(holds, named.get(0).holds(), named.get(0).toString());
    }
}
