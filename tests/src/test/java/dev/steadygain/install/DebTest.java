package dev.steadygain.install;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.run.Device;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Installs the package under a scratch root, so that this machine's own system stays as it is. */
class DebTest {
  private static final String DPKG =
      "fakeroot dpkg --root=$PWD/root --log=dpkg.log --force-script-chrootless --force-depends ";
  private static final String UNIT = "usr/lib/systemd/system/steadygain@.service";

  @TempDir Path folder;
  private Path root;
  private Shell shell;

  @BeforeEach
  void install() throws Exception {
    root = folder.resolve("root");
    shell = new Shell(folder).set("DEB", Build.deb());
    shell.needs("dpkg fakeroot systemd-sysusers systemd-analyze");
    shell.run("mkdir -p root/etc root/var/lib/dpkg; " + DPKG + "--install \"$DEB\"");
  }

  /** Returns the unit for the instance "tank", with its paths moved under the scratch root. */
  private String unit() throws Exception {
    return Files.readString(root.resolve(UNIT))
        .replace("%i", "tank")
        .replaceAll("(?<=[= -])/(usr|etc|var)/", root + "$0");
  }

  private String setting(String key) throws Exception {
    String line = unit().lines().filter(l -> l.startsWith(key + "=")).findFirst().orElseThrow();
    return line.substring(key.length() + 1);
  }

  @Test
  void itIsSmallForAnyArchitectureAndMakesItsUser() throws Exception {
    assertThat(shell.run("dpkg-deb --field \"$DEB\" Architecture")).isEqualTo("all\n");
    assertThat(Files.size(root.resolve("usr/share/steadygain/steadygain-device.jar")))
        .isLessThan(4_000_000);
    assertThat(root.resolve("etc/passwd")).content().contains(setting("User") + ":", "nologin");
    assertThat(setting("SupplementaryGroups")).isEqualTo("spi i2c dialout");
    assertThat(root.resolve("etc/group")).content().contains("spi:", "i2c:", "dialout:");
    assertThat(shell.run("dpkg-deb --field \"$DEB\" Depends"))
        .contains("java-runtime-headless (>= 17)");
    assertThat(setting("Wants")).contains("modprobe@spidev", "modprobe@i2c-dev");
    assertThat(unit()).contains("After=" + setting("Wants"));
  }

  @Test
  void systemdFindsNoFaultInTheUnitAndLittleExposure() throws Exception {
    Files.writeString(folder.resolve("steadygain@tank.service"), unit());

    assertThat(shell.run("systemd-analyze verify ./steadygain@tank.service")).isEmpty();
    // It fails above an exposure of 2.5 out of 10. A service with no hardening has about 9.5.
    shell.run("systemd-analyze security --offline=true --threshold=25 ./steadygain@tank.service");
  }

  @Test
  void theUnitsCommandSamplesRecordsAndFeedsTheWatchdog() throws Exception {
    Files.move(Device.design(folder, Device.level(100)), root.resolve("etc/steadygain/tank.gains"));
    Path state = Files.createDirectories(Path.of(setting("WorkingDirectory")));
    String socket = folder.resolve("notify").toString();
    shell.set("NOTIFY_SOCKET", socket).set("WATCHDOG_USEC", 400_000);
    String script =
        String.join("\n", unit().lines().filter(l -> l.startsWith("Environment=")).toList())
                .replace("Environment=", "export ")
            + "\nOPTIONS='--max-size 50M --every 1'\nexec "
            + setting("ExecStart");
    ProcessBuilder service = shell.on(Device.levelBench()).prepare(script);

    try (NotifySocket systemd = new NotifySocket(socket);
        Device device = Device.start(service.directory(state.toFile()))) {
      device.await(() -> Collections.frequency(systemd.messages(), "WATCHDOG=1") >= 3);
      device.process().toHandle().destroy();
      assertThat(device.exit()).as(device.errors()).isZero();
      assertThat(systemd.messages()).startsWith("READY=1").endsWith("STOPPING=1");
      assertThat(device.errors()).contains("tank.csv takes every row. Its 6 files keep at least");
    }
    assertThat(state.resolve("tank.state")).isNotEmptyFile();
    assertThat(Files.readAllLines(state.resolve("tank.csv")))
        .startsWith("time,probe,level,level_sd,wall_clock,status")
        .filteredOn(row -> row.endsWith(",ok"))
        .isNotEmpty()
        .allSatisfy(row -> assertThat(Double.valueOf(row.split(",", -1)[2])).isBetween(1.9, 2.1));
  }

  @Test
  void bashCompletesItsOptions() throws Exception {
    assertThat(
            shell.run(
                """
                set +e; PATH=$PWD/root/usr/bin:$PATH
                source root/usr/share/bash-completion/completions/steadygain-device
                COMP_WORDS=(steadygain-device run --mqtt-p) COMP_CWORD=2 COMP_LINE=${COMP_WORDS[*]}
                $(complete -p steadygain-device | grep -o '_complete[^ ]*') 2>/dev/null
                echo "${COMPREPLY[@]}"
                """))
        .isEqualTo("--mqtt-password-file\n");
  }

  @Test
  void aPurgeDisablesTheServicesAndKeepsTheUsersFiles() throws Exception {
    Path gains = Files.writeString(root.resolve("etc/steadygain/tank.gains"), "mine");
    Path wants = root.resolve("etc/systemd/system/multi-user.target.wants");
    shell.run("systemctl --root=$PWD/root enable steadygain@tank");
    assertThat(wants).isNotEmptyDirectory();

    shell.run(DPKG + "--purge steadygain-device");

    assertThat(wants).isEmptyDirectory();
    assertThat(root.resolve("usr/bin/steadygain-device")).doesNotExist();
    assertThat(gains).hasContent("mine");
  }
}
