/** Results as text, JSON, CSV and HTML. */
@NullMarked
package lowcrest.report;

import org.jspecify.annotations.NullMarked;
