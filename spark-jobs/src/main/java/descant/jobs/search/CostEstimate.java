package descant.jobs.search;

import descant.bank.templates.Bank;
import descant.bank.templates.Subbank;
import descant.conditioning.chunks.Chunk;
import descant.conditioning.time.SegmentList;
import descant.jobs.settings.SearchSettings;
import java.util.List;

/**
 * What a search would do and cost, from file headers. The coefficients are from runs on the machine
 * of docs/scale.md, in core-seconds and bytes.
 */
final class CostEstimate {
  // Once: starting Java and Spark, the report, and modelling each harmonic of each template.
  private static final double CORE_SECONDS_TO_START = 25;
  private static final double CORE_SECONDS_TO_MODEL = 1e-4;

  // Java compiles the code while it first runs it, slowly. That adds a share, up to some
  // core-seconds.
  private static final double COMPILING_SHARE = 0.5;
  private static final double MOST_COMPILING = 60;

  // For each second of one detector.
  private static final double CONDITIONING = 4.5e-4;
  private static final HarmonicCost PREFILTER_PER_SUBBANK = new HarmonicCost(1e-5, 3e-5);
  private static final HarmonicCost SCAN_PER_TEMPLATE = new HarmonicCost(2e-7, 6.5e-8);

  // For each second of a chunk, in all its detectors: pairs, scores and ranking.
  private static final double FOLLOW_UP = 1.6e-3;
  private static final HarmonicCost FOLLOW_UP_PER_SUBBANK = new HarmonicCost(2e-5, 3e-5);

  private static final double CORE_SECONDS_PER_TRIGGER = 3e-5;

  /** A template's triggers a second in Gaussian noise above Λ = 10; they fall as exp(−Λ). */
  private static final double TRIGGER_RATE = 0.033;

  private static final double TRIGGER_RATE_THRESHOLD = 10;

  private static final double BYTES_OF_REPORT = 1e7;
  private static final double BYTES_PER_DETECTOR_SECOND = 4600;
  private static final double BYTES_PER_CHUNK_SECOND = 400;
  private static final double BYTES_PER_TRIGGER = 45;

  /** A cost for the (2,2), and for each higher harmonic that a subbank uses. */
  private record HarmonicCost(double quadrupole, double higher) {
    double of(int harmonics) {
      return quadrupole + (harmonics - 1) * higher;
    }
  }

  private CostEstimate() {}

  static String of(
      SearchInputs inputs, List<Chunk> chunks, List<DetectorChunk> parts, SearchSettings settings) {
    var text = new StringBuilder();
    SegmentList one = SegmentList.EMPTY;
    SegmentList two = SegmentList.EMPTY;
    double seconds = 0;
    for (String detector : inputs.detectors()) {
      SegmentList own = inputs.selected(detector).minus(inputs.vetoed(detector));
      long files =
          inputs.catalog().files().stream().filter(f -> f.detector().equals(detector)).count();
      text.append(
          "%s: %d files, %.0f s in %d stretches%n"
              .formatted(detector, files, own.seconds(), own.segments().size()));
      two = two.union(one.intersect(own));
      one = one.union(own);
      seconds += own.seconds();
    }
    Bank bank = inputs.bank();
    long filterTasks = new FilterStage(bank, settings.filter()).taskCount(parts);
    double triggers =
        seconds
            * TRIGGER_RATE
            * bank.templates().stream()
                .mapToDouble(t -> Math.exp(TRIGGER_RATE_THRESHOLD - settings.filter().threshold(t)))
                .sum();
    double core = coreSeconds(bank, seconds, one.seconds(), triggers);
    double bytes =
        BYTES_OF_REPORT
            + seconds * BYTES_PER_DETECTOR_SECOND
            + one.seconds() * BYTES_PER_CHUNK_SECOND
            + triggers * BYTES_PER_TRIGGER;
    return text
        + "live time: %.0f s with two or more detectors, before quality bits and cleaning%n"
            .formatted(two.seconds())
        + "bank: %d templates, %d harmonics%n".formatted(bank.size(), bank.harmonics().size())
        + "tasks: %d to condition, %d to filter, %d to score%n"
            .formatted(parts.size(), filterTasks, chunks.size())
        + "expected: %.3g core-hours (up to twice that without AVX-512), %.3g GB of disk%n"
            .formatted(core / 3600, bytes / 1e9);
  }

  private static double coreSeconds(
      Bank bank, double detectorSeconds, double chunkSeconds, double triggers) {
    double sum =
        detectorSeconds * CONDITIONING
            + chunkSeconds * FOLLOW_UP
            + triggers * CORE_SECONDS_PER_TRIGGER;
    for (Subbank subbank : bank.subbanks()) {
      int harmonics = bank.harmonicsOf(subbank).size();
      int templates = subbank.templates().size();
      sum +=
          CORE_SECONDS_TO_MODEL * templates * harmonics
              + detectorSeconds
                  * (PREFILTER_PER_SUBBANK.of(harmonics)
                      + templates * SCAN_PER_TEMPLATE.of(harmonics))
              + chunkSeconds * FOLLOW_UP_PER_SUBBANK.of(harmonics);
    }
    return CORE_SECONDS_TO_START + sum + Math.min(COMPILING_SHARE * sum, MOST_COMPILING);
  }
}
