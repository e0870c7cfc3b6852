package lowcrest.lab.papers.study;

/**
 * One thing that a paper says, beside what was measured.
 *
 * @param source the figure, table or section
 */
public record Claim(String source, String claim, String published, String measured, boolean holds) {}
