package lowcrest.cli;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import lowcrest.Fixtures;

/** A cluster of this one machine, whose daemons listen on loopback and keep everything in one folder. */
final class LoopbackSlurm implements AutoCloseable {
    private static final Path DAEMONS = Path.of("/usr/sbin");

    /** What a process needs to reach it. */
    final Map<String, String> environment;

    private final Path folder;
    private final Deque<Child> daemons = new ArrayDeque<>();

    LoopbackSlurm(Path folder) throws IOException {
        for (String daemon : List.of("munged", "slurmctld", "slurmd")) {
            Fixtures.require(Files.isExecutable(DAEMONS.resolve(daemon)), daemon);
        }
        this.folder = Files.createDirectory(folder);
        environment = Map.of("SLURM_CONF", folder.resolve("slurm.conf").toString());
    }

    void start() throws IOException, InterruptedException {
        byte[] key = new byte[64];
        new SecureRandom().nextBytes(key);
        Files.setPosixFilePermissions(
                Files.write(folder.resolve("key"), key), PosixFilePermissions.fromString("rw-------"));
        try (ServerSocket controller = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                ServerSocket node = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Files.writeString(
                    folder.resolve("slurm.conf"), configuration(controller.getLocalPort(), node.getLocalPort()));
        }
        launch(
                "munged",
                "--foreground --force --key-file={0}/key --socket={0}/munge --pid-file={0}/munge.pid --seed-file={0}/seed");
        await(() -> Files.exists(folder.resolve("munge")));
        launch("slurmctld", "-D");
        await(() -> Files.exists(folder.resolve("state/clustername")));
        launch("slurmd", "-D -N node");
    }

    Run run(String command, Object... values) throws IOException, InterruptedException {
        try (Child child = new Child(folder, Run.words(command, values), environment)) {
            return child.await();
        }
    }

    /** Waits while the daemons live. */
    void await(BooleanSupplier condition) throws IOException, InterruptedException {
        while (!condition.getAsBoolean()) {
            for (Child daemon : daemons) {
                if (!daemon.process.isAlive()) {
                    throw new AssertionError(daemon.await().err());
                }
            }
            Thread.sleep(10);
        }
    }

    private void launch(String daemon, String options) throws IOException {
        List<String> command = new ArrayList<>(List.of(DAEMONS.resolve(daemon).toString()));
        Run.words(options).forEach(word -> command.add(word.replace("{0}", folder.toString())));
        daemons.push(new Child(folder, command, environment));
    }

    private String configuration(int controllerPort, int nodePort) throws IOException {
        return """
                ClusterName=test
                SlurmctldHost={host}(127.0.0.1)
                SlurmctldPort={controller}
                SlurmdPort={node}
                CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
                SlurmUser={user}
                SlurmdUser={user}
                AuthInfo=socket={folder}/munge
                StateSaveLocation={folder}/state
                SlurmdSpoolDir={folder}/spool
                SlurmctldPidFile={folder}/controller.pid
                SlurmdPidFile={folder}/node.pid
                MailProg=/bin/true
                ProctrackType=proctrack/linuxproc
                TaskPlugin=task/none
                SelectType=select/cons_tres
                SelectTypeParameters=CR_CPU
                SchedulerParameters=batch_sched_delay=0,sched_interval=1
                SlurmdParameters=config_overrides
                NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=4
                PartitionName=short Nodes=node Default=YES
                """.replace(
                        "{host}",
                        Files.readString(Path.of("/proc/sys/kernel/hostname"))
                                .strip()
                                .split("\\.", -1)[0])
                .replace("{controller}", Integer.toString(controllerPort))
                .replace("{node}", Integer.toString(nodePort))
                .replace("{user}", System.getProperty("user.name"))
                .replace("{folder}", folder.toString());
    }

    @Override
    public void close() throws IOException {
        try {
            if (daemons.size() == 3 && daemons.stream().allMatch(daemon -> daemon.process.isAlive())) {
                run("scancel --full --signal=KILL --partition=short");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            daemons.forEach(Child::close);
        }
    }
}
