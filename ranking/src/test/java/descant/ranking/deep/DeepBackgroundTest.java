package descant.ranking.deep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import descant.bank.waveform.Harmonic;
import descant.coherent.followup.DetectorNetwork;
import descant.coherent.followup.DetectorTrigger;
import descant.coherent.followup.Leader;
import descant.coherent.followup.TemplateScore;
import descant.coherent.geometry.Sites;
import descant.coherent.glitches.ChunkGlitches;
import descant.coherent.glitches.GlitchCounts;
import descant.coherent.glitches.Transient;
import descant.coherent.slides.DetectorSet;
import descant.coherent.slides.LiveTime;
import descant.coherent.slides.LiveTimes;
import descant.coherent.slides.Slides;
import descant.conditioning.time.GpsTime;
import descant.filtering.triggers.Peak;
import descant.filtering.triggers.Trigger;
import descant.ranking.deep.DeepSampling.PromiseCounts;
import descant.ranking.deep.DeepWeights.Place;
import descant.ranking.deep.LedTransient.DeepLeader;
import descant.ranking.events.RankedEvent;
import descant.ranking.significance.BackgroundEvent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DeepBackgroundTest {
  private static final long START = 1_200_000_000;
  private static final int CHUNK_SECONDS = 100;
  private static final int CHUNKS = 5;
  private static final double[] LN_PRIORS = {-0.5, -1.5, -2};
  private static final List<String> NAMES = List.of("H1", "L1", "V1");
  private static final DetectorNetwork NETWORK =
      new DetectorNetwork(
          NAMES.stream().map(Sites.standard()::get).toList(), List.of(Harmonic.H22), 0.007);

  private final SplittableRandom random = new SplittableRandom(3);

  /** Two transients by their times, and the steps that bring them together. */
  private record Found(double first, double second, long steps) {
    static Found of(DeepCoincidence found) {
      return new Found(found.first().time(), found.second().time(), found.steps());
    }
  }

  @Test
  void findsEachCoincidenceThatTryingAllSlidesFindsOnce() {
    List<LedTransient> all = transients(3, 25);
    for (double threshold : new double[] {-4, -1}) {
      List<Found> found = coincidences(threshold, all).stream().map(Found::of).toList();
      assertThat(found).hasSizeGreaterThan(30).doesNotHaveDuplicates();
      assertThat(Set.copyOf(found)).isEqualTo(bySliding(all, threshold));
    }
  }

  @Test
  void batchesOfTheLoudTransientsTogetherFindEachCoincidenceOnce() {
    List<LedTransient> all = transients(3, 25);
    var found = new ArrayList<Found>();
    for (int from = 0; from < all.size(); from += 15) {
      var pairs = new DeepPairs(NETWORK, -4, all.subList(from, from + 15), Integer.MAX_VALUE);
      all.forEach(one -> pairs.of(one).stream().map(Found::of).forEach(found::add));
    }
    assertThat(found)
        .hasSizeGreaterThan(30)
        .containsExactlyInAnyOrderElementsOf(bySliding(all, -4));
  }

  @Test
  void theThresholdRisesIfTooManyTransientsAreLoud() {
    List<LedTransient> all = transients(3, 25);
    var pairs = new DeepPairs(NETWORK, Double.NEGATIVE_INFINITY, all, 20);
    double twentieth = all.stream().mapToDouble(LedTransient::share).sorted().toArray()[55];

    assertThat(all.stream().flatMap(one -> pairs.of(one).stream()).map(Found::of))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(bySliding(all, 2 * twentieth));
  }

  /** The statistic scatters about the promise, and the plain slides also hold shallow events. */
  @Test
  void theWeightedSampleHasTheRateOfAllPairsAtEveryStatistic() {
    var run = new SampledRun();

    assertThat((double) run.across(0).size())
        .isCloseTo(600 * (1 + Math.log(CHUNKS)), withinPercentage(10))
        .isLessThan(run.deep.size() / 4.0);
    assertThat(run.times.seconds()).isCloseTo(500 * 500 / Slides.STEP_SECONDS, withinPercentage(1));
    for (int louder : new int[] {30_000, 3000, 300, 30}) {
      double[] weights = run.weightsOfLoudest(louder, run.across(0));
      double error = Math.sqrt(Arrays.stream(weights).map(w -> w * (w - 1)).sum());
      assertThat(error).as("the error at " + louder).isLessThan(0.1 * louder);
      assertThat(Arrays.stream(weights).sum()).isCloseTo(louder, within(4 * error + 1));
    }
  }

  @Test
  void calibrationMakesUpForDeepScoresThatAreTooLow() {
    var run = new SampledRun();
    List<BackgroundEvent> low = run.across(1);
    List<BackgroundEvent> shared = run.plain.stream().filter(run.weights::isShared).toList();

    double[] before = run.weightsOfLoudest(100, low);
    double[] after = run.weightsOfLoudest(100, run.weights.calibrated(low, shared));

    assertThat(Arrays.stream(before).sum()).isLessThan(65);
    assertThat(Arrays.stream(after).sum()).isCloseTo(100, withinPercentage(30));
  }

  /** Two detectors' plain and deep background. Its twin is the statistic of every pair. */
  private final class SampledRun {
    final List<LedTransient> all = transients(2, 1000);
    final List<DeepCoincidence> every = coincidences(Double.NEGATIVE_INFINITY, all);
    final List<DeepCoincidence> deep = coincidences(-4, all);
    final double[] stats = every.stream().mapToDouble(c -> event(c, 0).stat()).sorted().toArray();
    final List<BackgroundEvent> plain =
        every.stream()
            .filter(found -> !found.isAcrossChunks())
            .map(found -> new BackgroundEvent(event(found, 0), 1, false))
            .toList();
    final DeepTimes times;
    final DeepSampling sampling;
    final DeepWeights weights;

    SampledRun() {
      double live = CHUNKS * CHUNK_SECONDS;
      var time = new LiveTime(live, live * Slides.maxCount(CHUNK_SECONDS, 2));
      var liveTimes = new LiveTimes(Map.of(new DetectorSet("H1L1"), time));
      times = DeepTimes.of(NAMES, liveTimes, onTimes(CHUNK_SECONDS, CHUNK_SECONDS, 0));
      var counts = new PromiseCounts();
      deep.stream().filter(DeepCoincidence::isAcrossChunks).forEach(counts::add);
      sampling = DeepSampling.of(counts, times);
      List<Place> within = deep.stream().filter(c -> !c.isAcrossChunks()).map(Place::of).toList();
      weights = new DeepWeights(times, sampling, within);
    }

    List<BackgroundEvent> across(double lost) {
      return deep.stream()
          .filter(found -> found.isAcrossChunks() && sampling.picks(found))
          .map(found -> new BackgroundEvent(event(found, lost), weights.across(found), false))
          .toList();
    }

    /** Returns the weights of the events that reach the statistic of so many of all pairs. */
    double[] weightsOfLoudest(int count, List<BackgroundEvent> across) {
      return Stream.concat(across.stream(), plain.stream().map(weights::plain))
          .filter(event -> event.event().stat() >= stats[stats.length - count])
          .mapToDouble(BackgroundEvent::weight)
          .toArray();
    }
  }

  @Test
  void aPairsRateCountsByTheShareOfTimeInWhichBothWereOn() {
    var liveTimes =
        new LiveTimes(
            Map.of(
                new DetectorSet("H1L1"), new LiveTime(400, 40),
                new DetectorSet("H1L1V1"), new LiveTime(100, 10)));

    DeepTimes times = DeepTimes.of(NAMES, liveTimes, onTimes(100, 100, 20));

    // One event in the time of H1 and V1 across chunks, which are both on a fifth of the time.
    double across = 500 * 80 / Slides.STEP_SECONDS;
    assertThat(times.weight(0, 2, 1) / times.seconds())
        .isCloseTo(0.2 / across, withinPercentage(0.1));
  }

  private static List<DeepCoincidence> coincidences(double threshold, List<LedTransient> all) {
    var pairs = new DeepPairs(NETWORK, threshold, all, Integer.MAX_VALUE);
    return all.stream().flatMap(one -> pairs.of(one).stream()).toList();
  }

  private static Set<Found> bySliding(List<LedTransient> all, double threshold) {
    long most = Math.round(CHUNKS * CHUNK_SECONDS / Slides.STEP_SECONDS);
    var found = new HashSet<Found>();
    for (LedTransient first : all) {
      for (LedTransient second : all) {
        double window = NETWORK.windowSeconds(first.detector(), second.detector());
        for (double apart : secondsApart(first, second, threshold)) {
          for (long steps = -most; steps <= most; steps++) {
            if (Math.abs(steps) >= 12 && Math.abs(apart - steps * Slides.STEP_SECONDS) <= window) {
              found.add(new Found(first.time(), second.time(), steps));
            }
          }
        }
      }
    }
    return found;
  }

  /** Returns how far apart the leaders are of each pair that passes the threshold. */
  private static List<Double> secondsApart(
      LedTransient first, LedTransient second, double threshold) {
    var apart = new ArrayList<Double>();
    for (DeepLeader a : first.leaders()) {
      for (DeepLeader b : second.leaders()) {
        if (first.detector() < second.detector()
            && a.trigger().template() == b.trigger().template()
            && (double) a.share() + b.share() > threshold) {
          apart.add((a.trigger().gpsNanos() - b.trigger().gpsNanos()) * 1e-9);
        }
      }
    }
    return apart;
  }

  /** Returns so many in each detector, evenly spread, each with leaders of some templates. */
  private List<LedTransient> transients(int detectors, int count) {
    var leaders = new ArrayList<Leader>();
    for (int k = 0; k < detectors; k++) {
      for (int i = 0; i < count; i++) {
        double time = START + (i + random.nextDouble(0.1, 0.7)) * CHUNKS * CHUNK_SECONDS / count;
        long chunk = (long) time / CHUNK_SECONDS * CHUNK_SECONDS;
        double stat = 10 + random.nextExponential() * (detectors - 1);
        Transient seen = new Transient(Peak.of(k, trigger(0, time, stat), 0), 1, 1, 1);
        for (int template = random.nextInt(3); template < 3; template++) {
          Trigger trigger =
              trigger(template, time + random.nextDouble(0.03), stat - random.nextDouble());
          leaders.add(new Leader(chunk, k, trigger, seen));
        }
      }
    }
    return LedTransient.of(leaders, id -> LN_PRIORS[id], id -> 30, leader -> random.nextDouble());
  }

  private static Trigger trigger(int template, double time, double stat) {
    float snr = (float) Math.sqrt(2 * stat);
    return new Trigger(template, GpsTime.nanos(time), (float) stat, snr, new float[6], 1, null);
  }

  private static List<ChunkGlitches> onTimes(double... seconds) {
    var all = new ArrayList<ChunkGlitches>();
    for (int chunk = 0; chunk < CHUNKS; chunk++) {
      for (int k = 0; k < seconds.length; k++) {
        all.add(new ChunkGlitches(chunk, k, new GlitchCounts(seconds[k], 0, 0, new double[0])));
      }
    }
    return all;
  }

  /**
   * Returns an event of a plain slide at a coincidence of H1 and L1, whose statistic has lost so
   * much.
   */
  private static RankedEvent event(DeepCoincidence found, double lost) {
    double time = found.first().time();
    DetectorTrigger[] triggers = {
      new DetectorTrigger(time, 0, 0, null),
      new DetectorTrigger(time - found.steps() * Slides.STEP_SECONDS, 0, 0, null),
      null
    };
    var on = new DetectorSet("H1L1");
    double stat =
        found.shares() - lost + new SplittableRandom(Found.of(found).hashCode()).nextGaussian();
    return new RankedEvent(
        new TemplateScore(0, 1, on, time, time, 0, 0, 0, 0, 0, triggers, 0, 1), stat, stat);
  }
}
