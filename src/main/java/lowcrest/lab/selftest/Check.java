package lowcrest.lab.selftest;

/**
 * One finding of a self-test.
 *
 * @param name its key for scripts, with the unit of its value
 * @param radio the radio that it is about
 * @param value a number or a text; NaN where nothing could be measured
 * @param finding the same for a person
 */
public record Check(String name, String radio, boolean ok, Object value, String finding, String advice) {}
