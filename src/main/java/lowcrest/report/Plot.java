package lowcrest.report;

/** Anything that a page draws. */
abstract sealed class Plot permits Figure, HeatMap, Raster {
    final String title;

    Plot(String title) {
        this.title = title;
    }
}
