package descant.jobs.search;

import com.fasterxml.jackson.databind.ObjectMapper;
import descant.bank.templates.Bank;
import descant.bank.waveform.Harmonic;
import descant.coherent.slides.LiveTimes;
import descant.jobs.run.RunDirectory;
import descant.ranking.significance.Exposure;
import descant.ranking.significance.SignalModel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * What a run's summary.json holds.
 *
 * @param bandsHz by detector, the lowest and highest frequency used
 * @param droppedSeconds the time that was not searched, by detector and cause
 */
public record SummaryFile(
    List<String> detectors,
    Map<String, List<Double>> bandsHz,
    Bank bank,
    String kernel,
    LiveTimes liveTimes,
    RankSummary ranked,
    Map<String, Double> stageSeconds,
    Map<String, Map<String, Double>> droppedSeconds,
    Set<String> skippedFiles,
    List<String> warnings) {
  static final String NAME = "summary.json";

  /** Returns the ranking's part for a run that takes the stated merger rate as it is. */
  public static RankSummary atStatedRate(Lender lender, SignalModel model, Exposure exposure) {
    double expected = model.countAboveSnr(RankSummary.SNR, exposure.total());
    return new RankSummary(
        lender.backgroundSeconds(),
        expected,
        expected,
        lender.changeTo(exposure),
        List.of(),
        false);
  }

  /** Writes the file, with some more entries at its end. */
  public void write(RunDirectory run, Map<String, Object> more) {
    var json = new LinkedHashMap<String, Object>();
    json.put("format_version", RunDirectory.FORMAT_VERSION);
    json.put("detectors", detectors);
    json.put("band_hz", bandsHz);
    json.put("templates", bank.size());
    json.put("harmonics", bank.harmonics().stream().map(Harmonic::label).toList());
    json.put("kernel", kernel);
    json.put("live_time_s", rounded(liveTimes.network().zeroLagSeconds()));
    var bySet = new TreeMap<String, Double>();
    liveTimes.bySet().forEach((set, time) -> bySet.put(set.label(), time.zeroLagSeconds()));
    json.put("live_time_by_detectors_s", rounded(bySet));
    json.put("background_time_s", rounded(ranked.backgroundSeconds()));
    json.putAll(ranked.json());
    json.put("stage_seconds", rounded(stageSeconds));
    var dropped = new TreeMap<String, Map<String, Double>>();
    droppedSeconds.forEach((detector, causes) -> dropped.put(detector, rounded(causes)));
    json.put("dropped_s", dropped);
    json.put("skipped_files", skippedFiles);
    json.put("warnings", warnings);
    json.putAll(more);
    run.write(
        NAME,
        out -> {
          out.write(new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsBytes(json));
          out.write('\n');
        });
  }

  private static Map<String, Double> rounded(Map<String, Double> seconds) {
    var copy = new LinkedHashMap<>(seconds);
    copy.replaceAll((name, value) -> rounded(value));
    return copy;
  }

  private static double rounded(double seconds) {
    return Math.round(seconds * 1000) / 1000.0;
  }
}
