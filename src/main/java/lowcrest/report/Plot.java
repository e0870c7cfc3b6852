package lowcrest.report;

/** Anything that a page draws. */
public abstract sealed class Plot permits Figure, HeatMap, Raster {
    private String title;

    Plot(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }

    /** Changes its title. */
    public Plot titled(String other) {
        title = other;
        return this;
    }
}
