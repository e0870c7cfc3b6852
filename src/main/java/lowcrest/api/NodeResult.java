package lowcrest.api;

import java.util.List;

/**
 * How a {@link Node}'s run went.
 *
 * @param succeeded for a receiver, whether the file is stored and its SHA-256 right; for a sender, whether it was acknowledged or, with no
 *     feedback, sent
 * @param json every figure, under the keys of {@code lowcrest send --json} or {@code receive --json}
 * @param messages any warnings, and last the reason if it did not succeed
 */
public record NodeResult(boolean succeeded, String json, List<String> messages) {}
