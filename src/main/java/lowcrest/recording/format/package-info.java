/** What a format implements, and the parts that formats share. */
@NullMarked
package lowcrest.recording.format;

import org.jspecify.annotations.NullMarked;
