package descant.jobs.live.records;

import descant.coherent.glitches.ChunkGlitches;
import descant.coherent.slides.LiveTimes;
import descant.conditioning.chunks.ConditionedChunk;
import descant.conditioning.chunks.ConditionedChunk.LabelledSegment;
import descant.conditioning.clean.ConditioningSettings;
import descant.conditioning.error.InputException;
import descant.conditioning.spectrum.FrequencyBand;
import descant.conditioning.spectrum.UsableBand;
import descant.conditioning.time.Segment;
import descant.conditioning.time.SegmentList;
import descant.conditioning.whiten.WhiteningFilter;
import descant.filtering.kernel.Kernel;
import descant.jobs.run.RunConf;
import descant.jobs.run.RunDirectory;
import descant.jobs.run.RunSummary;
import descant.jobs.run.Tables;
import descant.jobs.run.Tables.InChunk;
import descant.jobs.search.SummaryFile;
import descant.jobs.settings.ConditioningKeys;
import descant.ranking.live.SettledChunk;
import descant.ranking.live.SlideCount;
import descant.ranking.significance.Exposure;
import descant.report.live.LiveStatus;
import descant.report.live.StatusPage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a live run's tables, summary and status page, on a thread of its own. A failure to write
 * is thrown by the next call.
 *
 * <p>The caller holds the lock of {@link RunConf#claimLive}. After a kill, the chunks that were
 * still waiting to be written are missing from every table, and {@link #settledUntil} says so.
 */
public final class LiveRecords implements AutoCloseable {
  /** The rows of candidates.csv: all of some two days' candidates. */
  private static final int LISTED_CANDIDATES = 2000;

  private static final int MOST_WARNINGS = 1000;

  private final RunDirectory run;
  private final LiveRun about;
  private final FrequencyBand wantedBand;
  private final LiveTables tables;
  private final List<String> earlierWarnings;
  private final WritingThread writer;
  private final AtomicReference<@Nullable LiveStatus> unwritten = new AtomicReference<>();

  /** These include what waits to be written. */
  private RecordedTotals totals;

  private boolean failureThrown;
  private boolean closed;

  // The writing thread's own, after the constructor.
  private RecordedTotals written;
  private List<String> warnings;
  private @Nullable LiveStatus shown;

  /**
   * Opens a new run with empty tables, or one that was stopped.
   *
   * @throws InputException if it was made with another bank or lender
   */
  public LiveRecords(RunDirectory run, LiveRun about) {
    this(run, about, LISTED_CANDIDATES);
  }

  LiveRecords(RunDirectory run, LiveRun about, int listedCandidates) {
    this.run = run;
    this.about = about;
    ConditioningSettings conditioning = ConditioningKeys.read(about.settings(), about.bank());
    wantedBand =
        WhiteningFilter.band(conditioning.lowHz(), conditioning.rateHz(), conditioning.rateHz());
    totals = RecordedTotals.read(run, about.identity()).orElseGet(() -> begin(run, about));
    written = totals;
    RunConf.writeLive(run, about.settings(), about.options());
    tables = new LiveTables(run, about, totals, listedCandidates);
    earlierWarnings = RunSummary.warnings(run);
    warnings = earlierWarnings;
    writeSummary();
    writeStatus(false);
    writer = new WritingThread();
  }

  /** Adds the next chunk. One that is already settled is ignored. */
  public synchronized void append(SettledChunk chunk) {
    Segment span = chunk.slides().span();
    if (RecordedTotals.endSecond(span) <= totals.settledUntil()) {
      return;
    }
    if (chunk.slides().chunk() < totals.settledUntil()) {
      throw new IllegalArgumentException(
          span + " begins before " + totals.settledUntil() + ", which is settled");
    }
    var skipped = new SkippedTime(new SegmentList(totals.skipped()));
    var segments = new ArrayList<InChunk<LabelledSegment>>();
    for (String detector : about.detectors()) {
      ConditionedChunk own = chunk.conditioned().get(detector);
      segments.addAll(
          skipped.rows(detector, chunk.slides(), own == null ? List.of() : own.segments()));
    }
    RecordedTotals next = totals.plus(chunk, bands(chunk)).settling(span, segments);
    record(next, () -> tables.add(chunk, segments, next));
  }

  /**
   * Notes time that is not searched for lack of speed. It reaches the segments with the next chunk
   * or at the close, but for any of it that is searched after all.
   */
  public synchronized void skipped(Segment span) {
    RecordedTotals next = totals.skipping(span);
    record(next, () -> next.write(run));
  }

  /** Shows a status, unless a newer one overtakes it. Its warnings also go to the summary. */
  public synchronized void status(LiveStatus status) {
    surfacing(writer::check);
    if (unwritten.getAndSet(status) == null) {
      surfacing(() -> writer.submit(this::showStatus));
    }
  }

  /** Returns the GPS second at which the last chunk ends, or Long.MIN_VALUE if there is none. */
  public synchronized long settledUntil() {
    return totals.settledUntil();
  }

  /** Returns the glitches of the last two hours' chunks, the oldest first. */
  public synchronized List<ChunkGlitches> recentGlitches() {
    return totals.glitches();
  }

  /** Returns what the slides of those chunks held. */
  public synchronized List<SlideCount> recentSlides() {
    return totals.slideCounts();
  }

  public synchronized LiveTimes liveTimes() {
    return totals.summedLiveTimes();
  }

  public synchronized Exposure exposure() {
    return totals.exposure();
  }

  /** Waits until all that was handed in is in the run. */
  public synchronized void flush() {
    surfacing(writer::await);
  }

  /** Writes what is left, and has the status page say that the search has stopped. */
  @Override
  public synchronized void close() {
    try (writer) {
      if (!closed && !failureThrown) {
        settleSkipped();
        writer.submit(() -> writeStatus(true));
        writer.await();
      }
    } finally {
      closed = true;
    }
  }

  private void settleSkipped() {
    if (!totals.skipped().isEmpty()) {
      var skipped = new SkippedTime(new SegmentList(totals.skipped()));
      Segment span = skipped.time().hull();
      List<InChunk<LabelledSegment>> segments =
          about.detectors().stream()
              .flatMap(name -> skipped.rowsBefore(name, span.endNanos()).stream())
              .toList();
      RecordedTotals next = totals.settling(span, segments);
      record(next, () -> tables.add(segments, next));
    }
  }

  private void record(RecordedTotals next, Runnable write) {
    surfacing(
        () ->
            writer.submit(
                () -> {
                  write.run();
                  written = next;
                  writeSummary();
                }));
    totals = next;
  }

  /** Notes that the caller has heard of a failure, so that the close does not throw it again. */
  private void surfacing(Runnable call) {
    try {
      call.run();
    } catch (RuntimeException e) {
      failureThrown = true;
      throw e;
    }
  }

  private Map<String, List<Double>> bands(SettledChunk chunk) {
    var bands = new HashMap<String, List<Double>>();
    for (var own : chunk.conditioned().entrySet()) {
      own.getValue()
          .whitened()
          .map(strain -> UsableBand.ofValues(strain.psd()).within(wantedBand).span())
          .ifPresent(band -> bands.put(own.getKey(), List.of(band.lowHz(), band.highHz())));
    }
    return bands;
  }

  private static RecordedTotals begin(RunDirectory run, LiveRun about) {
    if (!run.list(Tables.SEGMENTS.name()).isEmpty()) {
      throw new InputException(
          "--out " + run.location(),
          "cannot be resumed without its " + RecordedTotals.FILE,
          "Give a new directory. The tables of this one can still be read.");
    }
    RecordedTotals none = RecordedTotals.none(about.identity());
    none.write(run);
    return none;
  }

  private void showStatus() {
    LiveStatus status = Objects.requireNonNull(unwritten.getAndSet(null));
    shown = status;
    writeStatus(false);
    List<String> all =
        Stream.concat(earlierWarnings.stream(), status.warnings().stream()).distinct().toList();
    List<String> newest = all.subList(Math.max(0, all.size() - MOST_WARNINGS), all.size());
    if (!newest.equals(warnings)) {
      warnings = newest;
      writeSummary();
    }
  }

  private void writeStatus(boolean stopped) {
    var page = new StatusPage(run.name(), shown, Instant.now(), stopped);
    run.writeText(StatusPage.JSON_FILE, page.json());
    run.writeText(StatusPage.HTML_FILE, page.html());
  }

  private void writeSummary() {
    new SummaryFile(
            about.detectors(),
            written.bandsHz(),
            about.bank(),
            Kernel.best().name(),
            written.summedLiveTimes(),
            about.ranking().apply(written.exposure()),
            Map.of(),
            written.droppedSeconds(),
            new TreeSet<>(written.skippedFiles()),
            warnings)
        .write(run, Map.of("live", true));
  }
}
