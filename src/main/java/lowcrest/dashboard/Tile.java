package lowcrest.dashboard;

/** A figure at the top of the page, with a note on what it is. */
record Tile(String id, String label, String value, String note) {}
