package lowcrest.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The real {@code lowcrest} script, laid out as in an archive whose jar only points at the classes under test. */
final class Launcher {
    private final Path script;

    Launcher(Path folder, String jvmOptions) throws IOException {
        script = Files.copy(Path.of("lowcrest"), folder.resolve("lowcrest"), StandardCopyOption.COPY_ATTRIBUTES);
        Path lib = Files.createDirectory(folder.resolve("lib"));
        Files.writeString(lib.resolve("jvm.options"), jvmOptions);
        Manifest manifest = new Manifest();
        Attributes main = manifest.getMainAttributes();
        main.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        main.put(Attributes.Name.MAIN_CLASS, Main.class.getName());
        main.put(
                Attributes.Name.CLASS_PATH,
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                        .map(entry -> Path.of(entry).toUri().toString())
                        .collect(Collectors.joining(" ")));
        new JarOutputStream(Files.newOutputStream(lib.resolve("lowcrest.jar")), manifest).close();
    }

    /** The command line of a job as a shell starts it, in a process group of its own. Every step keeps the process id. */
    List<String> job(String command) {
        List<String> line = new ArrayList<>(List.of(
                "env",
                "JAVA_HOME=" + System.getProperty("java.home"),
                "perl",
                "-e",
                "$SIG{$_} = 'DEFAULT' for qw(TSTP TTIN TTOU); setpgrp; exec @ARGV",
                script.toString()));
        line.addAll(Run.words(command));
        return line;
    }
}
