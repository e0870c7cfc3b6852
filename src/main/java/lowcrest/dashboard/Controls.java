package lowcrest.dashboard;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.util.List;
import lowcrest.fault.BadInput;

/** The knobs of a simulation. A page that is given none has no way to change anything. */
public interface Controls {
    /** One knob, as it is set now. */
    sealed interface Control permits Slider, Menu {}

    /** A number. */
    record Slider(String name, String label, double value, double least, double most, double step, String unit)
            implements Control {}

    /** One of several values. */
    record Menu(String name, String label, String value, List<Choice> choices) implements Control {}

    /** A menu's value, and how it reads. */
    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Choice(String value, String label) {}

    List<Control> list();

    /** A change that is under way, or why one was just refused; empty if there is neither. */
    String note();

    /** What a newcomer should know of the knobs. It is shown while there is no note. */
    String hint();

    /** Returns at once, or throws a {@link BadInput} whose message is one line. */
    void set(String name, String value);
}
