package lowcrest.link.manners;

/** What a receiver has heard of its channel. Both counts are in samples of its own stream, and never fall. */
public interface CarrierSense {
    /** How much it has heard. */
    long heardUntil();

    /** Where the channel was last busy. */
    long busyUntil();
}
