package dev.steadygain.hal.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.SettingsException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class ThreadTuningTest {
  private static final Path THREAD = Path.of("/proc/thread-self");

  @Test
  void pinsOnlyTheCallingThread() throws Exception {
    String allowed = allowedCpus();
    String last = allowed.replaceAll(".*\\D", "");

    String pinned =
        onOwnThread(
            () -> {
              ThreadTuning.pinToCpu(Integer.parseInt(last));
              return allowedCpus();
            });

    assertThat(pinned).isEqualTo(last);
    assertThat(allowedCpus()).isEqualTo(allowed);
  }

  @Test
  void setsTheTimerSlack() throws Exception {
    String slack =
        onOwnThread(
            () -> {
              ThreadTuning.timerSlack(1234);
              return Files.readString(
                  Path.of("/proc", THREAD.toRealPath().getFileName().toString(), "timerslack_ns"));
            });

    assertThat(slack).isEqualTo("1234\n");
  }

  @Test
  void takesRealTimePriorityOrSaysHowToAllowIt() throws Exception {
    String result =
        onOwnThread(
            () -> {
              try {
                ThreadTuning.realTimePriority(7);
              } catch (HardwareException e) {
                return e.getMessage();
              }
              String[] fields =
                  Files.readString(THREAD.resolve("stat")).replaceAll(".*\\) ", "").split(" ", -1);
              return "priority " + fields[37] + ", policy " + fields[38];
            });

    assertThat(result).matches("priority 7, policy 1|.*not permitted.*rtprio 99.*");
  }

  @Test
  void refusesWhatCannotExist() {
    assertThatThrownBy(() -> ThreadTuning.realTimePriority(100))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining("1 to 99");
    assertThatThrownBy(() -> ThreadTuning.pinToCpu(1023))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining("CPU 1023 is not available");
  }

  private static String allowedCpus() throws IOException {
    return Files.readString(THREAD.resolve("status"))
        .replaceAll("(?s).*Cpus_allowed_list:\\s*(\\S+).*", "$1");
  }

  private static String onOwnThread(Callable<String> action) throws Exception {
    FutureTask<String> task = new FutureTask<>(action);
    new Thread(task).start();
    return task.get();
  }
}
