/** CSV and other tables of numbers. */
@NullMarked
package lowcrest.recording.text;

import org.jspecify.annotations.NullMarked;
