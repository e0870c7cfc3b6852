package lowcrest.report;

import com.fasterxml.jackson.annotation.JsonAutoDetect;

/** Anything that a page draws. The page's script reads its fields as JSON. */
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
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
