package lowcrest.lab.goodput;

import lowcrest.amplifier.TrueAmplifier;
import lowcrest.channel.AirSettings;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;

/** Where links are compared: everything but the modes that they may use. */
public record Setting(
        Profile profile, DriveSettings drive, TrueAmplifier truth, AirSettings air, double feedbackDelayS) {
    Setting withDrive(DriveSettings other) {
        return new Setting(profile, other, truth, air, feedbackDelayS);
    }
}
