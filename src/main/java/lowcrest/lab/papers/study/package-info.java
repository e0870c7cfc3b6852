/** What the papers' experiments share: claims, effort and random payloads. */
@NullMarked
package lowcrest.lab.papers.study;

import org.jspecify.annotations.NullMarked;
