package descant.ranking.spark;

import descant.bank.templates.Bank;
import descant.bank.templates.Template;
import descant.coherent.followup.DetectorNetwork;
import descant.coherent.followup.Leader;
import descant.coherent.score.ExpectedSeries.BankNoise;
import descant.ranking.deep.DeepCoincidence;
import descant.ranking.deep.DeepPairs;
import descant.ranking.deep.DeepSampling;
import descant.ranking.deep.DeepSampling.PromiseCounts;
import descant.ranking.deep.DeepScorer;
import descant.ranking.deep.DeepTimes;
import descant.ranking.deep.DeepWeights;
import descant.ranking.deep.DeepWeights.Place;
import descant.ranking.deep.LedTransient;
import descant.ranking.deep.PickedCoincidence;
import descant.ranking.significance.BackgroundEvent;
import descant.ranking.statistic.Statistic;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;

/**
 * Adds the deep background to that of the plain slides. The run's transients wait on the executors'
 * disks. The few loud ones go to every task, which shows its own to them, so no trigger is
 * shuffled. They go in batches, so that no heap holds many at once, however long the run.
 */
public final class DeepBackgroundJob implements AutoCloseable {
  /**
   * The threshold of deep pairs leaves so many coincidences within chunks. Fainter ones are common
   * enough for the plain slides alone.
   */
  private static final int WITHIN_CHUNKS = 1000;

  /** The most loud transients of a run, and of a chunk. If there are more, the threshold rises. */
  private static final int MOST_LOUD = 500_000;

  private static final int MOST_LOUD_IN_CHUNK = 500;

  private static final int LOUD_IN_BATCH = 20_000;
  private static final int SCORED_IN_TASK = 400;

  private final JavaSparkContext context;
  private final Bank bank;
  private final DetectorNetwork network;
  private final Broadcast<Statistic> statistic;
  private final SignificanceJob plain;
  private final JavaRDD<PackedRecords<LedTransient>> byChunk;
  private boolean thin;

  /** What a task needs to find the deep pairs of one batch. */
  private record LoudTransients(
      DetectorNetwork network, double threshold, Broadcast<PackedRecords<LedTransient>> loud)
      implements Serializable {
    DeepPairs pairs() {
      return new DeepPairs(network, threshold, loud.value().unpack(), Integer.MAX_VALUE);
    }
  }

  /** What must be known of all the deep coincidences before any can be picked. */
  private record DeepSurvey(List<Place> within, PromiseCounts across) implements Serializable {
    DeepSurvey merge(DeepSurvey other) {
      within.addAll(other.within);
      across.merge(other.across);
      return this;
    }
  }

  /** Coincidences for one task, with the templates that they need. */
  private record ScoringPart(List<PickedCoincidence> picked, Map<Integer, Template> templates)
      implements Serializable {}

  /** Takes the leaders of each chunk. */
  public DeepBackgroundJob(
      Bank bank,
      DetectorNetwork network,
      Broadcast<Statistic> statistic,
      SignificanceJob plain,
      JavaRDD<List<Leader>> leaders) {
    context = JavaSparkContext.fromSparkContext(leaders.context());
    this.bank = bank;
    this.network = network;
    this.statistic = statistic;
    this.plain = plain;
    Broadcast<double[]> confident = context.broadcast(plain.confidentTimes());
    Broadcast<double[]> lnPriors =
        context.broadcast(
            bank.templates().stream().mapToDouble(one -> Math.log(one.weight())).toArray());
    double window = statistic.value().settings().clusterSeconds();
    byChunk =
        leaders
            .map(
                own ->
                    LedTransient.of(
                            own,
                            id -> lnPriors.value()[id],
                            statistic.value().model()::bandwidthHz,
                            leader -> statistic.value().ranked(leader).correction())
                        .stream()
                        .filter(one -> !isNear(confident.value(), one.time(), window))
                        .toList())
            .map(own -> PackedRecords.of(LedTransient.class, own))
            .persist(StorageLevel.DISK_ONLY());
  }

  /** Returns the whole background, weighed over {@link DeepTimes#seconds}. */
  public JavaRDD<BackgroundEvent> background(DeepTimes times) {
    double wanted = threshold();
    long count = loudAbove(wanted).count();
    double threshold =
        count <= MOST_LOUD
            ? wanted
            : 2 * loudAbove(wanted).map(LedTransient::share).top(MOST_LOUD).get(MOST_LOUD - 1);
    List<LoudTransients> batches = batches(threshold, Math.min(count, MOST_LOUD));
    var survey = new DeepSurvey(new ArrayList<>(), new PromiseCounts());
    for (LoudTransients loud : batches) {
      survey.merge(
          byChunk
              .mapPartitions(part -> List.of(survey(loud.pairs(), part)).iterator())
              .reduce(DeepSurvey::merge));
    }
    thin = threshold > wanted && survey.within.size() < WITHIN_CHUNKS / 4;
    DeepSampling sampling = DeepSampling.of(survey.across, times);
    Broadcast<DeepWeights> weights =
        context.broadcast(new DeepWeights(times, sampling, survey.within));
    var picked = new ArrayList<PickedCoincidence>();
    for (LoudTransients loud : batches) {
      picked.addAll(
          byChunk
              .mapPartitions(part -> pick(loud.pairs(), part, sampling, weights.value()).iterator())
              .collect());
    }
    List<BackgroundEvent> shared =
        plain.background().filter(event -> weights.value().isShared(event)).collect();
    var across =
        PackedRecords.of(BackgroundEvent.class, weights.value().calibrated(scored(picked), shared));
    return plain
        .background()
        .map(event -> weights.value().plain(event))
        .union(context.parallelize(List.of(across), 1).flatMap(own -> own.unpack().iterator()))
        .filter(event -> event.weight() > 0);
  }

  /** Tells whether the background had so many loud transients that it left out most deep pairs. */
  public boolean isThin() {
    return thin;
  }

  @Override
  public void close() {
    byChunk.unpersist(false);
  }

  private double threshold() {
    DetectorNetwork detectors = network;
    List<Double> highest =
        byChunk
            .map(PackedRecords::unpack)
            .flatMap(
                own -> {
                  var pairs =
                      new DeepPairs(detectors, Double.NEGATIVE_INFINITY, own, MOST_LOUD_IN_CHUNK);
                  return own.stream()
                      .flatMap(one -> pairs.of(one).stream())
                      .map(DeepCoincidence::shares)
                      .toList()
                      .iterator();
                })
            .top(WITHIN_CHUNKS);
    return highest.size() < WITHIN_CHUNKS
        ? Double.NEGATIVE_INFINITY
        : highest.get(WITHIN_CHUNKS - 1);
  }

  /** Returns the transients that supply half of a threshold. */
  private JavaRDD<LedTransient> loudAbove(double threshold) {
    return byChunk
        .flatMap(own -> own.unpack().iterator())
        .filter(one -> one.share() > threshold / 2);
  }

  /** Parts the loud transients by their seconds. Each pair is then found with just one batch. */
  private List<LoudTransients> batches(double threshold, long count) {
    long batches = Math.max(1, (count + LOUD_IN_BATCH - 1) / LOUD_IN_BATCH);
    return LongStream.range(0, batches)
        .mapToObj(
            batch -> {
              List<LedTransient> loud =
                  loudAbove(threshold)
                      .filter(one -> (long) one.time() % batches == batch)
                      .collect()
                      .stream()
                      .sorted(
                          Comparator.comparingDouble(LedTransient::share)
                              .thenComparingDouble(LedTransient::time)
                              .reversed())
                      .toList();
              return new LoudTransients(
                  network,
                  threshold,
                  context.broadcast(PackedRecords.of(LedTransient.class, loud)));
            })
        .toList();
  }

  private static DeepSurvey survey(DeepPairs pairs, Iterator<PackedRecords<LedTransient>> part) {
    var survey = new DeepSurvey(new ArrayList<>(), new PromiseCounts());
    forEach(
        pairs,
        part,
        found -> {
          if (found.isAcrossChunks()) {
            survey.across.add(found);
          } else {
            survey.within.add(Place.of(found));
          }
        });
    return survey;
  }

  private static List<PickedCoincidence> pick(
      DeepPairs pairs,
      Iterator<PackedRecords<LedTransient>> part,
      DeepSampling sampling,
      DeepWeights weights) {
    var picked = new ArrayList<PickedCoincidence>();
    forEach(
        pairs,
        part,
        found -> {
          if (found.isAcrossChunks() && sampling.picks(found)) {
            picked.add(new PickedCoincidence(found, pairs, weights.across(found)));
          }
        });
    return picked;
  }

  private static void forEach(
      DeepPairs pairs,
      Iterator<PackedRecords<LedTransient>> part,
      Consumer<DeepCoincidence> action) {
    part.forEachRemaining(own -> own.unpack().forEach(one -> pairs.of(one).forEach(action)));
  }

  /** Coincidences of one template go to one task, which then works out its series only once. */
  private List<BackgroundEvent> scored(List<PickedCoincidence> picked) {
    List<PickedCoincidence> sorted =
        picked.stream().sorted(Comparator.comparing(one -> one.templates().get(0))).toList();
    var parts = new ArrayList<ScoringPart>();
    for (int from = 0; from < sorted.size(); from += SCORED_IN_TASK) {
      var own = sorted.subList(from, Math.min(from + SCORED_IN_TASK, sorted.size()));
      var templates = new HashMap<Integer, Template>();
      own.forEach(one -> one.templates().forEach(id -> templates.put(id, bank.template(id))));
      parts.add(new ScoringPart(List.copyOf(own), templates));
    }
    DetectorNetwork detectors = network;
    BankNoise noise = BankNoise.of(bank);
    Broadcast<Statistic> shared = statistic;
    return context
        .parallelize(parts, Math.max(1, parts.size()))
        .flatMap(
            part -> {
              var scorer = new DeepScorer(detectors, noise, part.templates, shared.value());
              return part.picked.stream().map(scorer::event).toList().iterator();
            })
        .collect();
  }

  private static boolean isNear(double[] sorted, double time, double window) {
    int found = Arrays.binarySearch(sorted, time - window);
    int next = found >= 0 ? found : -found - 1;
    return next < sorted.length && sorted[next] <= time + window;
  }
}
