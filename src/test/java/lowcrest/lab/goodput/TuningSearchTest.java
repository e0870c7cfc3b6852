package lowcrest.lab.goodput;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.link.adapt.Knob;
import lowcrest.link.adapt.PolicyTuning;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;

class TuningSearchTest {
    @Test
    void aGainCountsOnlyIfItStandsOutOfTheRunsSpread() {
        double[] present = {1, 2, 3, 4};

        assertTrue(TuningSearch.isSurelyBetter(new double[] {1.01, 2.02, 3.01, 4.02}, present));
        assertFalse(TuningSearch.isSurelyBetter(new double[] {1.2, 1.9, 3.1, 3.9}, present));
        assertFalse(TuningSearch.isSurelyBetter(new double[] {1.001, 2.001, 3.001, 4.001}, present));
    }

    /** The run ends before any feedback, so all of it goes at the rate of the first guess. */
    @Test
    void aGuessFarUnderTheChannelsSnrIsRaised() {
        AirSettings air = new AirSettings(
                ChannelModel.AWGN,
                0,
                30,
                AirSettings.Reference.FRAME,
                0,
                AirSettings.USUAL_FREQUENCY_HZ,
                Impairments.NONE);
        DriveSettings drive = DriveSettings.LINEAR;
        Setting late = new Setting(Profile.DEFAULT, drive, TrueAmplifier.steady(drive.amplifier()), air, 1);

        TuningSearch.Row row = new TuningSearch(1, 2, 0.05)
                .run(
                        PolicyTuning.USUAL.with(Knob.FIRST_SNR, 8),
                        List.of(Knob.FIRST_SNR),
                        Map.of(Knob.Scene.LATE, List.of(late)),
                        new Sweeper(1))
                .get(0);

        assertEquals(12, row.value());
        assertTrue(row.lower() < 0.95 && row.higher() > 1.05, row.toString());
    }

    @Test
    void theTableHasEveryConstantWithinItsRange() {
        for (Knob knob : Knob.values()) {
            double value = PolicyTuning.USUAL.get(knob);
            assertTrue(value > 0 && value <= knob.most, knob.label());
        }
    }
}
