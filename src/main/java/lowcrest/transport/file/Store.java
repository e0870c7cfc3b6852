package lowcrest.transport.file;

import java.io.IOException;

/** Where a {@link FileReceiver} puts a file together, among what earlier runs have left of that file and of others. */
interface Store {
    /** What an earlier run wrote last, which may be nothing. */
    Holdings latest();

    /** Returns what is held of this file, or else a new start on it. Nothing of another file is lost. It is called once. */
    Assembly turnTo(byte[] identity) throws IOException;

    /** Takes that file, whose hash is right, before anyone is told so. */
    void keep() throws IOException;

    /** A store for one file, which no later run can take up. */
    record Scratch(Assembly assembly) implements Store {
        @Override
        public Holdings latest() {
            return assembly.holdings;
        }

        @Override
        public Assembly turnTo(byte[] identity) throws IOException {
            assembly.begin(identity);
            return assembly;
        }

        @Override
        public void keep() {}
    }
}
