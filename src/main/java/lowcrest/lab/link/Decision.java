package lowcrest.lab.link;

import lowcrest.modem.Mode;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.Rationale;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Profile;

/**
 * What a frame was sent in, and why.
 *
 * @param runnerUp the waveform that was expected to do next best; empty if there was no other
 * @param runnerUpShare its expected goodput over that of the waveform chosen
 */
record Decision(
        double timeS,
        Mode mode,
        double bitsPerSymbol,
        double backoffDb,
        double clipDb,
        Rationale.Cause cause,
        double snrDb,
        double headroomDb,
        double doubtDb,
        double marginDb,
        double chance,
        double expectedBps,
        String runnerUp,
        double runnerUpShare,
        long acknowledgedBytes) {

    static Decision of(OutgoingFrame frame, Profile profile) {
        Rationale why = frame.rationale;
        int own = frame.plan.mode.waveform().index();
        int second = -1;
        for (int id = 0; id < why.goodputsBps.length; id++) {
            if (id != own && why.goodputsBps[id] > (second < 0 ? 0 : why.goodputsBps[second])) {
                second = id;
            }
        }
        boolean compared = second >= 0 && why.cause != Rationale.Cause.REPEAT && why.cause != Rationale.Cause.INCREMENT;
        return new Decision(
                frame.startSample / profile.sampleRateHz(),
                frame.plan.mode,
                frame.plan.mode.code().rate()
                        * frame.plan.constellations().bits(profile.subcarriers())
                        / profile.subcarriers(),
                frame.emission.backoffDb(),
                frame.plan.drive == null
                        ? Double.NaN
                        : frame.plan.drive.figures().clipDb(),
                why.cause,
                why.reportedSnrDb,
                why.headroomDb,
                why.doubtDb,
                why.marginDb,
                why.chance,
                why.goodputsBps[own],
                compared ? WaveformKind.ALL.get(second).name() : "",
                compared ? why.goodputsBps[second] / why.goodputsBps[own] : Double.NaN,
                why.acknowledgedBytes);
    }

    /** The waveform's name, with loaded frames apart. */
    String family() {
        return mode.waveform().name() + (mode.isLoaded() ? ", loaded" : "");
    }
}
