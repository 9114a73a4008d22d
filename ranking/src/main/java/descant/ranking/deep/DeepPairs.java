package descant.ranking.deep;

import descant.coherent.followup.DetectorNetwork;
import descant.coherent.slides.Slides;
import descant.ranking.deep.LedTransient.DeepLeader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the <i>deep</i> pairs: two leaders of one template in two detectors, which some whole
 * number of a slide's steps brings together, and whose {@linkplain PairPromise shares} together
 * pass a threshold.
 *
 * <p>One of the two must supply half of that. So this holds only the few <i>loud</i> transients
 * that do, and all the run's transients are shown to it one at a time.
 */
public final class DeepPairs {
  /** Triggers closer than this may come from one signal, and make no pair. */
  private static final double ZERO_LAG_SECONDS = 1.5;

  private final double[][] windowSeconds;
  private final double marginSeconds;
  private final double threshold;
  private final List<LedTransient> loud;

  /** The leaders of the loud transients by template, the largest share first. */
  private final Map<Integer, List<LoudLeader>> byTemplate = new HashMap<>();

  /**
   * A leader with the index of its transient, and what rules out most of its pairs close at hand.
   */
  private record LoudLeader(
      int index, int detector, float share, long gpsNanos, DeepLeader leader) {}

  private record Meeting(int index, long steps) {}

  /**
   * Takes all the transients whose share is above half the threshold, or at least the loudest
   * {@code mostLoud} of them. In that case the threshold rises. Given only some of them, it finds
   * their share of the pairs.
   */
  public DeepPairs(
      DetectorNetwork network, double threshold, List<LedTransient> loudest, int mostLoud) {
    int count = network.detectors().size();
    windowSeconds = new double[count][count];
    for (int k = 0; k < count; k++) {
      int first = k;
      Arrays.setAll(windowSeconds[k], second -> network.windowSeconds(first, second));
    }
    marginSeconds = network.marginSeconds();
    double[] shares = loudest.stream().mapToDouble(LedTransient::share).sorted().toArray();
    this.threshold =
        shares.length < mostLoud
            ? threshold
            : Math.max(threshold, 2 * shares[shares.length - mostLoud]);
    loud = loudest.stream().filter(this::isLoud).toList();
    for (int i = 0; i < loud.size(); i++) {
      for (DeepLeader one : loud.get(i).leaders()) {
        byTemplate
            .computeIfAbsent(one.trigger().template(), id -> new ArrayList<>())
            .add(
                new LoudLeader(
                    i, loud.get(i).detector(), one.share(), one.trigger().gpsNanos(), one));
      }
    }
    byTemplate.values().forEach(own -> own.sort(Comparator.comparingDouble(one -> -one.share)));
  }

  /** Returns a transient's coincidences. Over all of a run's transients, each comes once. */
  public List<DeepCoincidence> of(LedTransient shown) {
    int detector = shown.detector();
    boolean isLoud = isLoud(shown);
    var found = new LinkedHashMap<Meeting, DeepCoincidence>();
    for (DeepLeader own : shown.leaders()) {
      for (LoudLeader other : byTemplate.getOrDefault(own.trigger().template(), List.of())) {
        double shares = (double) own.share() + other.share;
        if (!(shares > threshold)) {
          break;
        }
        boolean first = detector < other.detector;
        // Two loud transients are each shown to the other; the first takes their coincidence.
        if (other.detector == detector || (isLoud && !first)) {
          continue;
        }
        double window = windowSeconds[detector][other.detector];
        if (coincide(own.trigger().gpsNanos() - other.gpsNanos, window)) {
          var pair = first ? new LeaderPair(own, other.leader) : new LeaderPair(other.leader, own);
          LedTransient partner = loud.get(other.index);
          double late = Math.abs(pair.delaySeconds()) - (window - marginSeconds);
          double promise = shares - PairPromise.mismatch(own, other.leader, late);
          found.merge(
              new Meeting(other.index, pair.steps()),
              new DeepCoincidence(
                  first ? shown : partner, first ? partner : shown, pair.steps(), shares, promise),
              DeepCoincidence::join);
        }
      }
    }
    return List.copyOf(found.values());
  }

  /** Returns each shared template's best pair in a coincidence, deep or not. */
  List<LeaderPair> pairs(DeepCoincidence found) {
    double window = windowSeconds[found.first().detector()][found.second().detector()];
    var best = new LinkedHashMap<Integer, LeaderPair>();
    for (DeepLeader first : found.first().leaders()) {
      for (DeepLeader second : found.second().leaders()) {
        if (first.trigger().template() == second.trigger().template()) {
          var pair = new LeaderPair(first, second);
          if (pair.steps() == found.steps() && coincide(pair.apartNanos(), window)) {
            best.merge(pair.template(), pair, (a, b) -> a.sum() >= b.sum() ? a : b);
          }
        }
      }
    }
    return List.copyOf(best.values());
  }

  private static boolean coincide(long apartNanos, double windowSeconds) {
    return Math.abs(LeaderPair.delaySeconds(apartNanos)) <= windowSeconds
        && Math.abs(LeaderPair.steps(apartNanos) * Slides.STEP_SECONDS) >= ZERO_LAG_SECONDS;
  }

  private boolean isLoud(LedTransient one) {
    return one.share() > threshold / 2;
  }
}
