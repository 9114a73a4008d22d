package descant.jobs.sensitivity;

import descant.coherent.geometry.Sites;
import descant.coherent.slides.Slides;
import descant.conditioning.time.Segment;
import descant.conditioning.time.SegmentList;
import descant.jobs.run.RunConf;
import descant.jobs.run.RunDirectory;
import descant.jobs.run.RunSummary;
import descant.jobs.run.Scan;
import descant.jobs.run.Tables;
import descant.simulation.recovery.AnalysedTime;
import descant.simulation.recovery.AnalysedTime.LiveSpan;
import descant.simulation.recovery.CandidateMatches;
import descant.simulation.recovery.CandidateMatches.MatchedCandidate;
import descant.simulation.recovery.InjectedSignal;
import descant.simulation.recovery.LoudestNearby;
import descant.simulation.recovery.OptimalSnrs;
import descant.simulation.recovery.OptimalSnrs.ChunkOfDetector;
import descant.simulation.recovery.Recovery.StageOutputs;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;

/** Reads from a run's tables what each stage left near the injections. */
record RunReader(RunDirectory run, List<InjectedSignal> signals, double windowSeconds) {
  StageOutputs outputs(SparkSession spark, Sites sites) {
    List<LiveSpan> live = liveSpans();
    var snrs = new OptimalSnrs(signals, live, sites);
    if (snrs.needsSpectra()) {
      snrs = Scan.of(run, Tables.PSDS.name()).tally(spark, new SpectrumRows(snrs)).flush();
    }
    List<Segment> holes =
        Scan.of(run, Tables.HOLES.name(), "start_time", "end_time")
            .collect(hole -> true, hole -> span(hole, windowSeconds));
    return new StageOutputs(
        new AnalysedTime(live),
        new SegmentList(holes),
        snrs,
        loudest(spark, "triggers", "gps_time", "snr"),
        loudest(spark, "coincidences", "time1", "pre_stat"),
        loudest(spark, "scores", "gps_time", "ln_z"),
        matches(snrs));
  }

  List<LiveSpan> liveSpans() {
    return Scan.of(run, Tables.SEGMENTS.name())
        .collect(
            row ->
                row.text("kind").matches("valid|hole")
                    && row.number("end_time") > row.number("start_time"),
            row -> new LiveSpan((long) row.number("chunk"), row.text("detector"), span(row, 0)));
  }

  /** Noise events are those of the run that lent its background, if it is still there. */
  private CandidateMatches matches(OptimalSnrs snrs) {
    var matches = new CandidateMatches(signals, snrs, windowSeconds);
    Optional<RunDirectory> lender =
        new RunConf(run).lender().filter(other -> !Scan.of(other, "candidates").files().isEmpty());
    candidates(
        run,
        candidate -> {
          matches.add(candidate);
          if (lender.isEmpty() && matches.isClear(candidate)) {
            matches.addNoise(candidate);
          }
        });
    lender.ifPresent(other -> candidates(other, matches::addNoise));
    return matches;
  }

  private LoudestNearby loudest(SparkSession spark, String table, String time, String loudness) {
    var chirpMasses = new HashMap<Integer, Double>();
    Scan.of(run, Tables.TEMPLATES.name(), "template", "chirp_mass")
        .forEach(row -> chirpMasses.put((int) row.number("template"), row.number("chirp_mass")));
    return Scan.of(run, table, "slide", "template", time, loudness)
        .tally(spark, new ZeroLagRows(new LoudestNearby(signals), chirpMasses, time, loudness))
        .loudest();
  }

  /** Where there are slides, theirs is the limit on rates that most signals meet. */
  private static void candidates(RunDirectory run, Consumer<MatchedCandidate> reader) {
    boolean slid =
        run.readText("summary.json").isPresent()
            && RunSummary.read(run).path("live_time_s").asDouble() > 0;
    Scan.of(
            run,
            "candidates",
            "gps_time",
            "stat",
            "far_per_year",
            "far_is_upper_limit",
            "lone",
            "snr")
        .forEach(
            row ->
                reader.accept(
                    new MatchedCandidate(
                        row.number("gps_time"),
                        row.number("stat"),
                        row.number("far_per_year"),
                        row.flag("far_is_upper_limit") && !(slid && row.flag("lone")),
                        row.number("snr"))));
  }

  private static Segment span(Scan.Line row, double marginSeconds) {
    return new Segment(
        Math.round((row.number("start_time") - marginSeconds) * 1e9),
        Math.round((row.number("end_time") + marginSeconds) * 1e9));
  }

  private record ZeroLagRows(
      LoudestNearby loudest, Map<Integer, Double> chirpMasses, String time, String loudness)
      implements Scan.Tally<ZeroLagRows> {
    @Override
    public void add(Scan.Line row) {
      if (!(row.number("slide") > 0) && row.number("slide") != Slides.AS_IF_ALONE) {
        double chirpMass = chirpMasses.getOrDefault((int) row.number("template"), Double.NaN);
        loudest.add(row.number(time), chirpMass, row.number(loudness));
      }
    }

    @Override
    public ZeroLagRows merge(ZeroLagRows other) {
      loudest.merge(other.loudest);
      return this;
    }
  }

  /** Gathers the rows of each spectrum, which come together. */
  private static final class SpectrumRows implements Scan.Tally<SpectrumRows> {
    private static final long serialVersionUID = 1L;

    private final OptimalSnrs snrs;
    private final TreeMap<Double, Double> byHz = new TreeMap<>();
    private ChunkOfDetector current = new ChunkOfDetector(0, "");

    SpectrumRows(OptimalSnrs snrs) {
      this.snrs = snrs;
    }

    @Override
    public void add(Scan.Line row) {
      var where = new ChunkOfDetector((long) row.number("chunk"), row.text("detector"));
      if (!where.equals(current)) {
        flush();
        current = where;
      }
      byHz.put(row.number("frequency"), row.number("psd"));
    }

    @Override
    public SpectrumRows merge(SpectrumRows other) {
      snrs.merge(other.flush());
      return this;
    }

    OptimalSnrs flush() {
      if (byHz.size() > 1) {
        double[] hz = byHz.keySet().stream().mapToDouble(x -> x).toArray();
        snrs.add(current, hz, byHz.values().stream().mapToDouble(x -> x).toArray());
      }
      byHz.clear();
      return snrs;
    }
  }
}
