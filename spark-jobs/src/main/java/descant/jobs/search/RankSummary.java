package descant.jobs.search;

import descant.ranking.significance.CandidateClass;
import descant.ranking.significance.Exposure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What ranking adds to summary.json.
 *
 * @param backgroundSeconds the time that the rates rest on
 * @param expectedSignals the number above {@link #SNR} at the stated merger rate
 * @param fittedSignals the same at the rate that the candidates show
 * @param glitchier the detectors that have far more glitches than in the lender
 * @param deepIsThin whether the deep background had to leave out most of its pairs
 */
public record RankSummary(
    double backgroundSeconds,
    double expectedSignals,
    double fittedSignals,
    @Nullable NoiseChange borrowed,
    List<String> glitchier,
    boolean deepIsThin) {
  static final double SNR = 8;

  static final String THIN_WARNING =
      "the run has too many loud transients for its deep background, so false-alarm rates beyond the plain slides may be too low by a factor of a few; search it in parts";

  /**
   * How a run's noise differs from that of its lender.
   *
   * @param rangeRatios by detector, its range over that in the lender
   * @param statShift what is added to the statistic of the lender's slides
   */
  public record NoiseChange(Map<String, Double> rangeRatios, double statShift) {
    static NoiseChange of(Exposure ours, Exposure lent) {
      var ratios = new TreeMap<String, Double>();
      for (String name : ours.on().keySet()) {
        ratios.put(name, Math.cbrt(ours.volumeOver(lent, CandidateClass.alone(name))));
      }
      return new NoiseChange(ratios, Math.log(ours.volumeOver(lent, CandidateClass.COINCIDENT)));
    }
  }

  /** Returns the entries that follow background_time_s. */
  Map<String, Object> json() {
    var json = new LinkedHashMap<String, Object>();
    json.put(
        "signals_above_snr_8",
        new TreeMap<>(
            Map.of("expected", (float) expectedSignals, "fitted", (float) fittedSignals)));
    if (borrowed != null) {
      var ratios = new TreeMap<String, Float>();
      borrowed.rangeRatios.forEach((name, ratio) -> ratios.put(name, ratio.floatValue()));
      json.put(
          "borrowed_background",
          new TreeMap<>(Map.of("range_ratio", ratios, "stat_shift", (float) borrowed.statShift)));
    }
    return json;
  }
}
