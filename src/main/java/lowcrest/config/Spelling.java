package lowcrest.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Finds the word that a user probably meant. */
public final class Spelling {
    private Spelling() {}

    /** "; did you mean X?", or nothing when no known word is close. */
    public static String suggestion(String word, Collection<String> known) {
        String typed = word.toLowerCase(Locale.ROOT);
        if (typed.length() > 100) {
            return "";
        }
        return known.stream()
                .filter(candidate -> distance(typed, candidate) <= Math.max(2, typed.length() / 3)
                        || (typed.length() > 3
                                && (candidate.contains(typed)
                                        || (candidate.length() > 3 && typed.contains(candidate)))))
                .min(Comparator.comparingInt((String candidate) -> distance(typed, candidate))
                        .thenComparing(Comparator.naturalOrder()))
                .map(best -> "; did you mean " + best + "?")
                .orElse("");
    }

    /** Counts the edits that turn one word into the other, with a swap of neighbouring letters as one. */
    static int distance(String a, String b) {
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int change = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(change, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
