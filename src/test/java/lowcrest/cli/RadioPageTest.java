package lowcrest.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URI;
import java.util.regex.Matcher;
import lowcrest.report.Browser;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The live page of nodes on emulated radios, in a browser. */
class RadioPageTest extends OnEmulatedAir {
    private static final String LIVE = " --frequency 915M --rate 2M --timeout 100 --live 0 --json";

    private static Browser browser;

    @BeforeAll
    static void start() throws IOException {
        browser = new Browser();
    }

    @AfterAll
    static void stop() throws IOException {
        if (browser != null) {
            browser.close();
        }
    }

    @Test
    void bothEndsSayWhenALinkIsDeadAndWhy() throws Exception {
        String receiver = page(air.warm("snr=12", "receive -o out --radio hackrf:2 --feedback air" + LIVE));
        awaitStatus(receiver, "Link down", "No frame has been heard.*--frequency.*");

        String sender = page(air.warm(
                "", "send in --radio hackrf:1 --feedback air --waveform ofdm --modulation 256qam --code none" + LIVE));
        awaitStatus(
                receiver,
                "Link down",
                "Frames are heard, but none decodes. The SNR of .* dB is too low for ofdm 256qam.*");
        awaitStatus(sender, "Link down", "The far node answers, but has acknowledged nothing.*");
    }

    @Test
    void aTunnelsPageFollowsItsPeer() throws Exception {
        String near = page(tunnel(1));
        awaitStatus(near, "Link down", "No frame has been heard.*");
        try (WarmJvm.Command far = tunnel(2)) {
            awaitStatus(page(far), "Link up", "");
            awaitStatus(near, "Link up", "");
            assertTrue(browser.text("#facts").contains("connected: 0 of 0 sent"), browser.text("#facts"));
            Browser.await(
                    "the far node's SNR",
                    () -> browser.text("#tile-far-snr strong").endsWith("dB"));
        }
        awaitStatus(near, "Link down", "No frame has been heard.*");
    }

    private WarmJvm.Command tunnel(int side) throws IOException {
        return air.warm(
                "",
                "tunnel --radio hackrf:" + side + " --waveform ofdm --listen "
                        + URI.create(freeUdpAddress()).getPort() + LIVE);
    }

    private static String page(WarmJvm.Command command) throws InterruptedException {
        Browser.await(
                "the page's address",
                () -> !command.isAlive()
                        || Serving.ADDRESS.matcher(command.errorsSoFar()).find());
        Matcher address = Serving.ADDRESS.matcher(command.errorsSoFar());
        assertTrue(address.find(), command.errorsSoFar());
        return address.group(1);
    }

    private static void awaitStatus(String url, String title, String why) throws InterruptedException {
        browser.visit(url);
        Browser.await(
                title + ": " + why,
                () -> browser.text("#status").equals(title)
                        && browser.text("#why").matches(why));
        browser.assertKeptTo(url);
    }
}
