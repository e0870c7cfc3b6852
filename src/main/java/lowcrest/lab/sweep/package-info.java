/** Runs any sweep: on threads, in shards on several machines, and on from where it stopped, always with the same result. */
@NullMarked
package lowcrest.lab.sweep;

import org.jspecify.annotations.NullMarked;
