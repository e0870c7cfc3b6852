/** Each setting once, with its name, type, default and help, and the typed description of a run. */
@NullMarked
package lowcrest.config;

import org.jspecify.annotations.NullMarked;
