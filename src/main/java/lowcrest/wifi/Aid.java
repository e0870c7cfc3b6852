package lowcrest.wifi;

/** The steps that a receiver could do without. All are always on, except where a measurement asks what one is worth. */
enum Aid {
    /** The response is cleaned in the delay domain. */
    SMOOTHING,
    /** Phase and clock are followed on all subcarriers, not the four pilots alone. */
    DECISIONS,
    GAIN_TRACKING,
    CLOCK_TRACKING,
    IMAGE_CANCELLING,
    /** A frame with a bad FCS is read again, with what was decoded as training. */
    SECOND_READING
}
