package descant.jobs.run;

import descant.bank.waveform.Binary;
import descant.coherent.followup.DetectorTrigger;
import descant.coherent.followup.TemplateScore;
import descant.coherent.glitches.GlitchModel;
import descant.coherent.glitches.Misfit;
import descant.coherent.glitches.Transient;
import descant.coherent.slides.DetectorSet;
import descant.conditioning.time.GpsTime;
import descant.conditioning.time.SegmentList;
import descant.filtering.triggers.Peak;
import descant.jobs.run.Table.Getter;
import descant.ranking.classes.Classification;
import descant.ranking.significance.BackgroundEvent;
import descant.ranking.significance.CandidateClass;
import descant.ranking.significance.RankedCandidate;
import descant.ranking.statistic.RankFunctions.GlitchKind;
import descant.ranking.statistic.RankFunctions.RankTerm;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The tables of a search from its scores on, which have columns for each of its detectors.
 * docs/tables.md explains them.
 */
public record RankTables(List<String> detectors) implements Serializable {
  static final String SCORES = "scores";

  /** A candidate with its template and class, and whether a detector flags its time as injected. */
  public record CandidateRow(
      RankedCandidate ranked, Binary binary, Classification source, boolean hardwareInjection) {
    /** Takes the times that each of the detectors flags as injected, in their order. */
    public static CandidateRow of(
        RankedCandidate ranked, Binary binary, Classification source, List<SegmentList> flagged) {
      TemplateScore best = ranked.event().best();
      boolean injected =
          IntStream.range(0, flagged.size())
              .filter(k -> best.triggers()[k] != null)
              .anyMatch(k -> flagged.get(k).contains(GpsTime.nanos(best.time(k))));
      return new CandidateRow(ranked, binary, source, injected);
    }

    TemplateScore best() {
      return ranked.event().best();
    }
  }

  public Table<TemplateScore> scores() {
    return Table.<TemplateScore>named(SCORES)
        .int64("chunk", TemplateScore::chunk)
        .int32("slide", TemplateScore::slide)
        .text("detectors", score -> score.detectors().label())
        .float64("gps_time", TemplateScore::gpsTime)
        .float64("slid_time", TemplateScore::slidTime)
        .int32("template", TemplateScore::template)
        .float64("ln_z", TemplateScore::lnZ)
        .float32("ln_z_error", TemplateScore::lnZError)
        .forEach(
            detectors,
            (table, k) ->
                transients(k)
                    .addPeak(
                        table
                            .float64(name("time", k), s -> ifOn(s, k, DetectorTrigger::time))
                            .float32(name("stat", k), s -> ifOn(s, k, DetectorTrigger::stat))
                            .float32(name("snr", k), s -> ifOn(s, k, DetectorTrigger::snr)),
                        s -> ifOn(s, k, DetectorTrigger::seen)))
        .float32("coherent_snr", TemplateScore::coherentSnr)
        .float32("ln_unscored", TemplateScore::lnUnscored)
        .float32("depth", TemplateScore::depth)
        .float32("weight", TemplateScore::weight)
        .forEach(
            detectors,
            (table, k) -> transients(k).addEvidence(table, s -> ifOn(s, k, DetectorTrigger::seen)));
  }

  /** Reads a row of the scores. A transient takes the time of the event. */
  public TemplateScore score(Scan.Line row) {
    @Nullable DetectorTrigger[] triggers = new DetectorTrigger[detectors.size()];
    for (int k = 0; k < triggers.length; k++) {
      double time = row.number(name("time", k));
      if (!Double.isNaN(time)) {
        triggers[k] =
            new DetectorTrigger(
                time,
                (float) row.number(name("stat", k)),
                (float) row.number(name("snr", k)),
                transients(k).read(row, k, time));
      }
    }
    return new TemplateScore(
        (long) row.number("chunk"),
        (int) row.number("slide"),
        new DetectorSet(row.text("detectors").intern()),
        row.number("gps_time"),
        row.number("slid_time"),
        (int) row.number("template"),
        row.number("ln_z"),
        (float) row.number("ln_z_error"),
        (float) row.number("coherent_snr"),
        (float) row.number("ln_unscored"),
        triggers,
        (float) row.number("depth"),
        (float) row.number("weight"));
  }

  public Table<RankTerm> rankFunctions() {
    return Table.<RankTerm>named("rank_functions")
        .text("detector", term -> detectors.get(term.detector()))
        .int32("template_group", ifUnknown(RankTerm::group))
        .float64("gaussian_count", term -> null)
        .float64("gaussian_veto_scale", term -> null)
        .float64("glitch_power", ifUnknown(term -> 1 + GlitchModel.SNR_POWER / 2))
        .float64(
            "glitch_veto_growth", ifUnknown(term -> GlitchModel.MISFITS.get(term.misfit()).least()))
        .int32("glitch_veto_shape", term -> null)
        .float64("glitch_count", RankTerm::count)
        .text("kind", term -> term.kind().name().toLowerCase(Locale.ROOT))
        .float64("live_time", RankTerm::seconds);
  }

  /** Reads a row of the rank functions. */
  public RankTerm rankTerm(Scan.Line row) {
    var kind = GlitchKind.valueOf(row.text("kind").toUpperCase(Locale.ROOT));
    return new RankTerm(
        detectors.indexOf(row.text("detector")),
        kind,
        kind == GlitchKind.UNKNOWN ? (int) row.number("template_group") : -1,
        GlitchModel.MISFITS.stream()
            .map(Misfit::least)
            .toList()
            .indexOf(row.number("glitch_veto_growth")),
        row.number("glitch_count"),
        row.number("live_time"));
  }

  public Table<BackgroundEvent> background() {
    Table<BackgroundEvent> table =
        Table.<BackgroundEvent>named("background")
            .int64("chunk", row -> row.event().best().chunk())
            .int32("slide", row -> row.event().best().slide())
            .float64("gps_time", row -> row.event().best().gpsTime())
            .text("detectors", row -> row.event().best().detectors().label())
            .float64("stat", row -> row.event().stat())
            .float64("weight", BackgroundEvent::weight)
            .bool("removed", BackgroundEvent::removed)
            .int32("template", row -> row.event().best().template())
            .float64("ln_z", row -> row.event().lnZ());
    return withVetoesAndTimes(
        withSnrs(table, row -> row.event().best()), row -> row.event().best());
  }

  public Table<CandidateRow> candidates() {
    Table<CandidateRow> table =
        Table.<CandidateRow>named("candidates")
            .float64("gps_time", row -> row.best().gpsTime())
            .text("detectors", row -> row.best().detectors().label())
            .float64("stat", row -> row.ranked().event().stat())
            .float64("far_per_year", row -> row.ranked().farPerYear())
            .bool("far_is_upper_limit", row -> row.ranked().upperLimit())
            .float64("p_astro", row -> row.ranked().pAstro())
            .float32("snr", row -> row.ranked().networkSnr());
    table =
        withSnrs(table, CandidateRow::best)
            .float64("mass1", row -> row.binary().mass1())
            .float64("mass2", row -> row.binary().mass2())
            .float64("chirp_mass", row -> row.binary().chirpMass())
            .float64("chi_eff", row -> row.binary().chiEff())
            .int32("template", row -> row.best().template())
            .float64("far_inclusive_per_year", row -> row.ranked().inclusiveFarPerYear())
            .float64("ln_z", row -> row.ranked().event().lnZ());
    return withVetoesAndTimes(table, CandidateRow::best)
        .bool("hardware_injection", CandidateRow::hardwareInjection)
        .bool("far_is_extrapolated", row -> row.ranked().extrapolated())
        .bool("lone", row -> CandidateClass.of(row.best()).lone())
        .float64("p_bns", row -> row.ranked().pAstro() * row.source().bns())
        .float64("p_nsbh", row -> row.ranked().pAstro() * row.source().nsbh())
        .float64("p_bbh", row -> row.ranked().pAstro() * row.source().bbh());
  }

  private <T> Table<T> withSnrs(Table<T> table, Getter<T, TemplateScore> best) {
    return table.forEach(
        detectors,
        (t, k) -> t.float32(name("snr", k), row -> ifOn(best.get(row), k, DetectorTrigger::snr)));
  }

  private <T> Table<T> withVetoesAndTimes(Table<T> table, Getter<T, TemplateScore> best) {
    return table
        .forEach(
            detectors,
            (t, k) -> t.float32(name("veto", k), row -> ifPeak(best.get(row), k, Peak::veto)))
        .forEach(
            detectors,
            (t, k) ->
                t.float64(name("time", k), row -> ifOn(best.get(row), k, DetectorTrigger::time)));
  }

  private String name(String column, int detector) {
    return column + "_" + detectors.get(detector);
  }

  private static <V> @Nullable V ifOn(
      @Nullable TemplateScore score, int detector, Getter<DetectorTrigger, V> value) {
    DetectorTrigger trigger = score == null ? null : score.triggers()[detector];
    return trigger == null ? null : value.get(trigger);
  }

  private static <V> @Nullable V ifPeak(
      @Nullable TemplateScore score, int detector, Getter<Peak, V> value) {
    Transient seen = ifOn(score, detector, DetectorTrigger::seen);
    return seen == null ? null : value.get(seen.peak());
  }

  private TransientColumns transients(int detector) {
    return new TransientColumns(name("", detector));
  }

  private static <V> Getter<RankTerm, V> ifUnknown(Getter<RankTerm, V> value) {
    return term -> term.kind() == GlitchKind.UNKNOWN ? value.get(term) : null;
  }
}
