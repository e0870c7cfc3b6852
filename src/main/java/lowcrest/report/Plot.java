package lowcrest.report;

/** Anything that a page draws. */
abstract sealed class Plot permits Figure, HeatMap {
    final String title;

    Plot(String title) {
        this.title = title;
    }
}
