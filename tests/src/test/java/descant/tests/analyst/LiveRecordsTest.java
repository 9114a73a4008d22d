package descant.tests.analyst;

import static descant.tests.analyst.MadeUpChunks.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import descant.bank.templates.Bank;
import descant.conditioning.error.InputException;
import descant.conditioning.time.Segment;
import descant.jobs.banks.Banks;
import descant.jobs.cli.Descant;
import descant.jobs.live.records.LiveRecords;
import descant.jobs.live.records.LiveRun;
import descant.jobs.run.CandidateFile;
import descant.jobs.run.RunDirectory;
import descant.jobs.run.RunSummary;
import descant.jobs.run.Scan;
import descant.jobs.search.RankSummary;
import descant.jobs.settings.Settings;
import descant.ranking.significance.Exposure;
import descant.ranking.statistic.RankFunctions;
import descant.report.export.CandidateRecord;
import descant.report.live.Delivery;
import descant.report.live.DetectorState;
import descant.report.live.LiveStatus;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A live run's tables, without Spark. */
class LiveRecordsTest {
  private static final Settings SETTINGS = Settings.load("bbh", List.of());
  private static Bank bank;
  private static MadeUpChunks made;

  /** The rows that each of those chunks adds, but for the one segment of chunk 1's injection. */
  private static final Map<String, Integer> ROWS_EACH =
      Map.of("holes", 2, "triggers", 10, "coincidences", 1, "scores", 3, "candidates", 3);

  @TempDir Path folder;

  @BeforeAll
  static void buildBank(@TempDir Path parent) {
    String dir = parent.resolve("bank").toString();
    var said = new PrintWriter(new StringWriter());
    assertThat(
            Descant.run(
                said,
                said,
                "bank",
                "build",
                "--out",
                dir,
                "--set=bank.max-templates=4",
                "--set=bank.prior.total-mass=[70,80]"))
        .isZero();
    bank = Banks.load(dir);
    made = new MadeUpChunks(bank, 3, 5);
  }

  @Test
  void aKillAtAnyChangeLeavesEachChunkInAllTablesOrNone() throws IOException {
    System.setProperty(MortalDisk.PROPERTY, MortalDisk.class.getName());
    try {
      var outcomes = new TreeSet<Long>();
      // Each life ends one change later than the last, and opens what that one left.
      boolean survived = false;
      int next = 0;
      for (int changes = 0; !survived; changes++) {
        MortalDisk.CHANGES_LEFT.set(Integer.MAX_VALUE);
        var run = RunDirectory.at("mortal://" + folder);
        try (var records = open(run)) {
          int settled = settled(records);
          outcomes.add((long) settled - next);
          next = settled;
          assertHolds(run, records, next);
          MortalDisk.CHANGES_LEFT.set(changes);
          records.append(made.chunk(Math.max(0, next - 1)));
          records.append(made.chunk(next));
          records.flush();
          survived = true;
          MortalDisk.CHANGES_LEFT.set(Integer.MAX_VALUE);
        } catch (InputException e) {
          assertThat(e).hasMessageContaining("killed");
        }
      }
      assertThat(outcomes).as("chunks gained by a life").containsExactly(0L, 1L);
      assertThat(next).as("crosses into a second block").isGreaterThan(2);
    } finally {
      MortalDisk.CHANGES_LEFT.set(Integer.MAX_VALUE);
      System.clearProperty(MortalDisk.PROPERTY);
    }
  }

  @Test
  void killsDuringTheFirstOpeningAndDuringRecoveryDoNoHarm() {
    System.setProperty(MortalDisk.PROPERTY, MortalDisk.class.getName());
    try {
      var run = RunDirectory.at("mortal://" + folder);
      var random = new Random(18);
      for (int life = 0; life < 25; life++) {
        MortalDisk.CHANGES_LEFT.set(random.nextInt(3 * life + 1));
        try (var records = open(run)) {
          for (int number = 0; number < 4; number++) {
            records.append(made.chunk(number));
          }
        } catch (InputException e) {
          assertThat(e).hasMessageContaining("killed");
        }
      }
      MortalDisk.CHANGES_LEFT.set(Integer.MAX_VALUE);
      try (var records = open(run)) {
        assertThat(settled(records)).isPositive();
        assertHolds(run, records, settled(records));
      }
    } finally {
      MortalDisk.CHANGES_LEFT.set(Integer.MAX_VALUE);
      System.clearProperty(MortalDisk.PROPERTY);
    }
  }

  @Test
  void aReaderSeesWholeChunksOnceWhileFilesAndStateStayFew() throws IOException {
    RunDirectory run = RunDirectory.at(folder.toString());
    int chunks = 70;
    try (var records = open(run)) {
      var writing =
          CompletableFuture.runAsync(
              () -> {
                IntStream.range(0, chunks).forEach(n -> records.append(made.chunk(n)));
                records.flush();
              });
      int seen = 0;
      do {
        List<Double> times = column(run, "triggers", "gps_time");
        assertThat(new HashSet<>(times)).hasSize(times.size()).hasSizeGreaterThanOrEqualTo(seen);
        assertThat(times.size() % 10).isZero();
        seen = times.size();
        LockSupport.parkNanos(20_000_000);
      } while (!writing.isDone());
      writing.join();
      assertHolds(run, records, chunks);
    }
    assertThat(run.list("triggers")).as("one for the columns, and two days").hasSize(3);
    try (var records = open(run)) {
      assertThat(records.recentGlitches()).hasSize(2 * (1 + 7200 / 128));
      assertThat(records.recentSlides()).hasSize(1 + 7200 / 128);
      assertThat(records.recentGlitches().get(0).chunk()).isEqualTo(start(chunks - 1 - 7200 / 128));
      Exposure sum =
          IntStream.range(0, chunks)
              .mapToObj(n -> made.chunk(n).exposure())
              .reduce(Exposure.NONE, Exposure::plus);
      assertThat(records.exposure()).isEqualTo(sum);
    }
  }

  @Test
  void theBestCandidatesComeFirstHoweverManyThereAre() throws IOException {
    RunDirectory run = RunDirectory.at(folder.toString());
    var many = new MadeUpChunks(bank, 900, 1);
    for (int number = 0; number < 5; number++) {
      try (var records = open(run)) {
        records.append(many.chunk(number));
      }
    }
    List<Double> all =
        IntStream.range(0, 5)
            .boxed()
            .flatMap(n -> many.chunk(n).candidates().stream())
            .map(one -> one.event().stat())
            .sorted(Comparator.reverseOrder())
            .toList();
    List<Double> stored = column(run, "candidates", "stat");
    assertThat(stored.stream().sorted(Comparator.reverseOrder()).toList()).isEqualTo(all);
    assertThat(stored.subList(0, 2000)).isEqualTo(all.subList(0, 2000));
    assertThat(run.list("candidates")).as("the rest are in their blocks").hasSizeGreaterThan(1);
    List<CandidateRecord> listed = CandidateFile.read(run, Integer.MAX_VALUE).best();
    assertThat(listed).hasSize(2000);
    assertThat(listed.get(1999).stat()).isCloseTo(all.get(1999), within(1e-5));
    assertThat(listed)
        .allMatch(
            one ->
                one.hardwareInjection()
                    == (one.gpsSeconds() >= start(1) && one.gpsSeconds() < start(2)));
    assertThat(Files.readString(folder.resolve("candidates.csv")))
        .as("a null stays one")
        .doesNotContain("NaN");
  }

  @Test
  void skippedTimeHasItsOwnKindAndNoOther() {
    RunDirectory run = RunDirectory.at(folder.toString());
    try (var records = open(run)) {
      records.append(made.chunk(2));
      records.skipped(Segment.ofSeconds(start(2) + 100, start(5) + 20));
      records.skipped(Segment.ofSeconds(start(4), start(5) + 20));
      records.append(made.chunk(5, 30));
      records.skipped(Segment.ofSeconds(start(6), start(6) + 50));
      records.append(made.chunk(6)); // Searched after all.
      records.skipped(Segment.ofSeconds(start(7), start(7) + 5));
    }
    var spans = new ArrayList<String>();
    Scan.of(run, "segments")
        .forEach(
            row -> {
              if (row.text("detector").equals("L1")) {
                spans.add(
                    "%s %.0f %.0f"
                        .formatted(
                            row.text("kind"),
                            row.number("start_time") - start(2),
                            row.number("end_time") - start(2)));
              }
            });
    assertThat(spans)
        .containsExactlyInAnyOrder(
            "valid 0 128",
            "skipped 128 384",
            "skipped 384 404",
            "missing 404 414",
            "valid 414 512",
            "valid 512 640",
            "skipped 640 645");
    assertThat(RunSummary.read(run).at("/dropped_s/H1").toString())
        .isEqualTo("{\"missing\":10.0,\"skipped\":281.0}");
  }

  @Test
  void aRunIsResumedOnlyWithItsOwnBankAndState() {
    RunDirectory run = RunDirectory.at(folder.toString());
    open(run).close();
    assertThatThrownBy(() -> new LiveRecords(run, about("other", 1e6)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("another bank");
    assertThatThrownBy(() -> new LiveRecords(run, about("print", 2e6)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("another --background-from");
    run.delete("work");
    assertThatThrownBy(() -> open(run))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cannot be resumed");
  }

  @Test
  void warningsReachTheSummaryAndOutliveARestart() {
    RunDirectory run = RunDirectory.at(folder.toString());
    for (String note : List.of("first", "second")) {
      try (var records = open(run)) {
        var delivery = new Delivery(Map.of("H1", DetectorState.SILENT), 0, 0, Instant.EPOCH);
        records.status(
            new LiveStatus(start(0), delivery, Map.of(), null, List.of(note), List.of()));
      }
    }
    assertThat(RunSummary.warnings(run)).containsExactly("first", "second");
    assertThat(run.readText("status.html").orElseThrow()).contains("second", "silent", "stopped");
  }

  private static void assertHolds(RunDirectory run, LiveRecords records, int chunks) {
    ROWS_EACH.forEach(
        (table, each) ->
            assertThat(column(run, table, table.equals("candidates") ? "stat" : "chunk"))
                .as(table)
                .hasSize(chunks * each));
    for (String table : List.of("segments", "psds", "triggers")) {
      assertThat(column(run, table, "chunk").stream().distinct().map(Double::longValue))
          .as(table)
          .containsExactlyElementsOf(IntStream.range(0, chunks).mapToObj(n -> start(n)).toList());
      assertThat(run.list(table))
          .as("no drafts are left")
          .allMatch(name -> name.endsWith(".parquet"));
    }
    assertThat(column(run, "segments", "chunk")).hasSize(2 * chunks + (chunks > 1 ? 1 : 0));
    assertThat(CandidateFile.read(run, Integer.MAX_VALUE).best()).hasSize(3 * chunks);
    assertThat(records.liveTimes().network().zeroLagSeconds()).isEqualTo(128.0 * chunks);
    assertThat(RunSummary.read(run).path("live_time_s").asDouble()).isEqualTo(128.0 * chunks);
    assertThat(run.list("work/records")).containsExactly("totals.json");
  }

  private static int settled(LiveRecords records) {
    return (int) ((Math.max(records.settledUntil(), start(0)) - start(0)) / MadeUpChunks.SECONDS);
  }

  private static List<Double> column(RunDirectory run, String table, String column) {
    var values = new ArrayList<Double>();
    Scan.of(run, table, column).forEach(row -> values.add(row.number(column)));
    return values;
  }

  private static LiveRecords open(RunDirectory run) {
    return new LiveRecords(run, about("print", 1e6));
  }

  private static LiveRun about(String bankPrint, double backgroundSeconds) {
    return new LiveRun(
        SETTINGS,
        Map.of(),
        bank,
        bankPrint,
        MadeUpChunks.DETECTORS,
        RankFunctions.fit(List.of(), 2),
        exposure -> new RankSummary(backgroundSeconds, 0, 0, null, List.of(), false));
  }
}
