package descant.filtering.triggers;

import descant.bank.templates.Template;
import descant.conditioning.time.Segment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.function.Predicate;

/**
 * Finds the triggers that another template explains far better. A loud transient rings much of a
 * bank, but only the templates near the best Λ + ln P add to its evidence.
 */
final class Pruning {
  /** A template this far below the best has e⁻⁶ of its posterior weight. */
  private static final double SHORTFALL = 6;

  /** Above this Λ, the best template of one detector may not be the best of the network. */
  private static final double LOUD_STAT = 20;

  private static final double MISMATCH = 0.1;

  private record WeightedTrigger(long gpsNanos, int template, float stat, double weighted) {}

  private record Key(long gpsNanos, int template) {}

  private final List<WeightedTrigger> entries = new ArrayList<>();
  private final BestNearby bestSoFar;

  /** Prepares for the triggers of strain with some span. */
  Pruning(Segment span) {
    bestSoFar = new BestNearby(span);
  }

  /** Notes a trigger as soon as it is measured. */
  void note(Trigger trigger, double lnPrior) {
    bestSoFar.add(trigger.gpsNanos(), trigger.stat() + lnPrior);
  }

  /** Tells whether those noted already outshine a trigger with some Λ at most. */
  boolean isHopeless(long gpsNanos, double mostStat, double lnPrior) {
    return bestSoFar.at(gpsNanos) - (mostStat + lnPrior) > allowed(mostStat);
  }

  /** Returns how far below the best Λ + ln P nearby a trigger of some Λ may lie. */
  private static double allowed(double stat) {
    return SHORTFALL + MISMATCH * Math.max(0, stat - LOUD_STAT);
  }

  /** Adds a trigger that is final, but for this pruning. */
  void add(Trigger trigger, Template template) {
    double weighted = trigger.stat() + Math.log(template.weight());
    entries.add(
        new WeightedTrigger(trigger.gpsNanos(), trigger.template(), trigger.stat(), weighted));
  }

  /** Tells which of the triggers added to drop. Peaks stay, as does a transient's loudest. */
  Predicate<Trigger> outshone() {
    entries.sort(Comparator.comparingLong(WeightedTrigger::gpsNanos));
    long[] times = entries.stream().mapToLong(WeightedTrigger::gpsNanos).toArray();
    double[] best =
        Nearby.maxima(times, entries.stream().mapToDouble(WeightedTrigger::weighted).toArray());
    double[] loudest =
        Nearby.maxima(times, entries.stream().mapToDouble(WeightedTrigger::stat).toArray());
    var dropped = new HashSet<Key>();
    for (int i = 0; i < times.length; i++) {
      WeightedTrigger entry = entries.get(i);
      if (entry.stat < loudest[i] && best[i] - entry.weighted > allowed(entry.stat)) {
        dropped.add(new Key(entry.gpsNanos, entry.template));
      }
    }
    return t -> t.vetoes() == null && dropped.contains(new Key(t.gpsNanos(), t.template()));
  }
}
