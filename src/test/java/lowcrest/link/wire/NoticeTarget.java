package lowcrest.link.wire;

import java.io.IOException;
import java.util.List;
import lowcrest.fuzz.FuzzTarget;

/** The payload of a frame that may be a notice. */
public final class NoticeTarget implements FuzzTarget {
    @Override
    public List<byte[]> seeds() throws IOException {
        return List.of(NoticeTest.golden());
    }

    @Override
    public String words() {
        return "N0CALL / - <b>";
    }

    @Override
    public boolean mayRefuseAloud() {
        return false;
    }

    @Override
    public boolean read(byte[] input) {
        Notice notice = new Notice();
        if (!notice.read(input, input.length)) {
            return false;
        }
        FuzzTarget.check(
                notice.morseS() >= 0 && notice.morseS() <= 20 && notice.quietS() >= 0 && notice.quietS() <= 3660,
                "a time is unbounded");
        if (notice.hasCallSign()) {
            FuzzTarget.check(
                    notice.callSign().text().matches("[A-Z0-9/-]{3,12}") && notice.isFrom(notice.callSign()),
                    "not a call sign");
        }
        return true;
    }
}
