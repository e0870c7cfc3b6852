/** The amplifier lab: loops through a model, a simulation or radios, and what they show. */
@NullMarked
package lowcrest.lab.pa;

import org.jspecify.annotations.NullMarked;
