package descant.tests.search;

import static descant.tests.search.Simulated.DETECTORS;
import static descant.tests.search.Simulated.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import descant.conditioning.series.TimeSeries;
import descant.conditioning.strain.StrainFiles;
import descant.jobs.run.BlockTable;
import descant.jobs.run.RunDirectory;
import descant.jobs.run.RunLock;
import descant.jobs.run.Scan;
import descant.simulation.injections.InjectionFiles;
import descant.simulation.signals.Injection;
import descant.tests.search.SmallSearch.Candidate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One search of three chunks of simulated strain, and what running it again may not change. */
class SimulatedSearchTest {
  private static final int SECONDS = 192;
  private static final double SNR = 16;
  private static final String WHITENED = "work/whitened/" + BlockTable.blockOf(START);

  /** The second is at the border of two chunks. */
  private static final List<Injection> SIGNALS =
      List.of(Simulated.signal(30.3, 36, 29, SNR), Simulated.signal(128.001, 48, 30, SNR));

  @TempDir private static Path inputs;
  @TempDir private static Path firstFolder;
  @TempDir private Path folder;
  private static SmallSearch first;

  @BeforeAll
  static void searchOnce() throws IOException {
    Path strain = Files.createDirectory(inputs.resolve("strain"));
    DETECTORS.forEach(detector -> Simulated.write(strain, detector, 0, SECONDS));
    InjectionFiles.write(inputs.resolve("injections.csv"), SIGNALS);
    first = new SmallSearch(firstFolder);
    search(first, "--master", "local[3]").succeeded();
  }

  @Test
  void eachInjectionGivesOneCandidateAboveAllBackground() throws IOException {
    List<Candidate> found = first.candidates();
    for (Injection signal : SIGNALS) {
      double time = signal.gpsNanos() / 1e9;
      assertThat(found)
          .filteredOn(candidate -> Math.abs(candidate.get("gps_time") - time) < 1)
          .singleElement()
          .satisfies(
              candidate -> {
                assertThat(found.indexOf(candidate)).isLessThan(SIGNALS.size());
                assertThat(candidate.cells()).containsEntry("far_is_upper_limit", "true");
                assertThat(candidate.get("gps_time")).isCloseTo(time, within(0.05));
                assertThat(candidate.get("snr")).isCloseTo(SNR, within(3.0));
                assertThat(candidate.get("chirp_mass") / signal.binary().chirpMass())
                    .isBetween(0.8, 1.2);
              });
    }
    assertThat(first.summary().get("kernel").asText()).isEqualTo("vector");
    assertThat(first.summary().get("live_time_s").asDouble()).isCloseTo(SECONDS, within(4.0));
    assertThat(firstFolder.resolve("report/index.html")).isNotEmptyFile();
  }

  @Test
  void oneCoreGivesTheSameCandidatesAsThree() throws IOException {
    var run = new SmallSearch(folder);
    search(run, "--master", "local[1]").succeeded();
    assertThat(run.candidateText()).isEqualTo(first.candidateText());
  }

  @Test
  void aDryRunForetellsTheTasksAndWritesNothing() throws IOException {
    Outcome plan = search(new SmallSearch(folder), "--dry-run");
    plan.succeeded();
    assertThat(plan.out())
        .contains("live time: " + SECONDS + " s", "core-hours", "GB of disk")
        .contains("6 to condition, 6 to filter, 3 to score");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aRunCutShortGoesOnFromWhatIsFinished() throws IOException {
    SmallSearch run = copyOfFirst();
    Map<String, FileTime> kept = run.written("triggers", "psds");
    String lost = run.written("triggers").keySet().stream().sorted().findFirst().orElseThrow();
    kept.remove(lost);
    Files.move(folder.resolve(lost), folder.resolve("triggers/.half-written.part"));
    Files.delete(folder.resolve("summary.json"));
    Files.delete(folder.resolve("candidates.csv"));
    Path lock = Files.writeString(folder.resolve(RunLock.NAME), "1@a-machine-that-died");
    Files.setLastModifiedTime(lock, FileTime.fromMillis(0));

    search(run).succeeded();

    assertThat(run.written("triggers", "psds")).containsAllEntriesOf(kept).hasSize(kept.size() + 1);
    assertThat(run.candidateText()).isEqualTo(first.candidateText());
  }

  @Test
  void aChangedRankingSettingOnlyRanksAgain() throws IOException {
    SmallSearch run = copyOfFirst();
    Map<String, FileTime> before =
        run.written("psds", "work/checks", "triggers", "coincidences", "scores");
    search(run, "--set", "ranking.sum-templates=false").succeeded();
    assertThat(run.written("psds", "work/checks", "triggers", "coincidences", "scores"))
        .isEqualTo(before);
    assertThat(run.candidateText()).isNotEqualTo(first.candidateText());
  }

  @Test
  void moreStrainFiltersOnlyItsOwnTimeAndACorruptFileCanBeSkipped(@TempDir Path more)
      throws IOException {
    SmallSearch run = copyOfFirst();
    Map<String, FileTime> before = run.written(WHITENED);
    long triggers = rowsBefore(START + SECONDS, "triggers");
    DETECTORS.forEach(detector -> Simulated.write(more, detector, 1000, 1032));
    Path corrupt = Simulated.write(more, "H1", 2000, 2032);
    Files.write(corrupt, Arrays.copyOf(Files.readAllBytes(corrupt), 300));

    search(run, "--strain", more).refused(corrupt.toString(), "strain.skip-unreadable=true");
    search(run, "--strain", more, "--set", "strain.skip-unreadable=true").succeeded();

    assertThat(rowsBefore(START + SECONDS, "triggers")).isPositive().isEqualTo(triggers);
    assertThat(run.written(WHITENED))
        .containsAllEntriesOf(before)
        .hasSize(before.size() + DETECTORS.size());
    assertThat(run.summary().get("skipped_files").get(0).asText()).isEqualTo(corrupt.toString());
  }

  @Test
  void aSearchOfOnlyTheNewestStrainLosesNoneOfALongRun(@TempDir Path old) throws IOException {
    for (int block = 1; block <= 10; block++) {
      Simulated.write(
          old, "H1", block * BlockTable.BLOCK_SECONDS, block * BlockTable.BLOCK_SECONDS + 32);
    }
    SmallSearch run = copyOfFirst();
    search(run, "--strain", old).succeeded();
    String[] folders = {
      WHITENED,
      "segments",
      "holes",
      "psds",
      "triggers",
      "coincidences",
      "scores",
      "work/leaders",
      "work/glitches"
    };
    Map<String, FileTime> before = run.written(folders);
    String candidates = run.candidateText();

    search(run).succeeded();
    assertThat(run.candidateText()).isEqualTo(first.candidateText());
    assertThat(run.summary().get("warnings").toString()).contains("0.9 days", "work/aside");

    search(run, "--strain", old).succeeded();
    assertThat(run.written(folders)).isEqualTo(before);
    assertThat(run.candidateText()).isEqualTo(candidates);
    assertThat(run.summary().get("warnings").toString()).doesNotContain("work/aside");
  }

  @Test
  void aSecondSearchOfTheSameDirectoryIsRefusedAndSpoilsNothing() throws IOException {
    SmallSearch run = copyOfFirst();
    var lock = new RunLock(RunDirectory.at(folder.toString()));
    try (lock) {
      Map<String, FileTime> before = run.written("", "triggers");
      search(run).refused("in use by another search");
      assertThat(run.written("", "triggers")).isEqualTo(before);
    }
  }

  @Test
  void zerosStayAGapUnderInjectionsAndARewrittenFileIsReadAgain(@TempDir Path own)
      throws IOException {
    var run = new SmallSearch(folder);
    Path strain = own.resolve("H1.hdf5");
    Path injections = own.resolve("injections.csv");
    InjectionFiles.write(injections, List.of(Simulated.signal(5, 36, 29, 3000)));
    TimeSeries series = Simulated.noise("H1", 0, 8);
    Arrays.fill(series.values(), 0);
    StrainFiles.write(strain, "H1", series);
    Object[] options = {
      "--strain",
      strain,
      "--injections",
      injections,
      "--psd",
      "ligo-o3",
      "--set",
      "conditioning.min-seconds=4",
      "--set",
      "cleaning.enabled=false"
    };
    run.search(options).refused("no stretch long and clean enough");
    Map<String, FileTime> before = run.written("segments");

    Files.setLastModifiedTime(strain, FileTime.fromMillis(START * 1000));
    run.search(options).refused("no stretch long and clean enough");
    assertThat(run.written("segments").keySet()).doesNotContainAnyElementsOf(before.keySet());
  }

  private static Outcome search(SmallSearch run, Object... options) {
    Stream<Object> common =
        Stream.of(
            "--strain", inputs.resolve("strain"), "--injections", inputs.resolve("injections.csv"));
    return run.search(Stream.concat(common, Stream.of(options)).toArray());
  }

  private long rowsBefore(long gps, String table) {
    long[] count = {0};
    Scan.of(RunDirectory.at(folder.toString()), table, "chunk")
        .forEach(row -> count[0] += row.number("chunk") < gps ? 1 : 0);
    return count[0];
  }

  private SmallSearch copyOfFirst() throws IOException {
    try (Stream<Path> files = Files.walk(firstFolder)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, folder.resolve(firstFolder.relativize(file)));
      }
    }
    return new SmallSearch(folder);
  }
}
