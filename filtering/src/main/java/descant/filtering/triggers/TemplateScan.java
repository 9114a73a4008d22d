package descant.filtering.triggers;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One template's part in a scan: the passes that it has chosen, and what it has found. */
final class TemplateScan {
  final Wanted wanted;
  final TemplateInChunk template;
  final FinePass fine;
  final double lnPrior;
  final List<Trigger> triggers = new ArrayList<>();

  private final double loss;
  private final List<BandFilter> filters = new ArrayList<>();
  private final List<Choice> choices = new ArrayList<>();

  /** The times of the proposals that gave a trigger, in samples, and their powers. */
  private final TreeMap<Integer, Float> fruitful = new TreeMap<>();

  private float loudestFruitful;

  /** The last choice and its filter. Most scans need no other, and the lists are far in memory. */
  private double lastThreshold = Double.NaN;

  private @Nullable Pass lastPass;
  private @Nullable BandFilter lastFilter;

  private record Choice(double threshold, Pass pass) {}

  TemplateScan(Wanted wanted, TemplateInChunk template, PeakClimb peak, double loss) {
    this.wanted = wanted;
    this.template = template;
    this.loss = loss;
    fine = new FinePass(template, peak);
    lnPrior = Math.log(wanted.template().weight());
  }

  /** Returns the cheapest pass for a threshold. */
  Pass pass(double threshold) {
    if (lastPass == null || threshold != lastThreshold) {
      lastPass = choose(threshold);
      lastThreshold = threshold;
    }
    return lastPass;
  }

  BandFilter filter(Pass pass) {
    if (lastFilter == null || !lastFilter.serves(pass)) {
      lastFilter = filterFor(pass);
    }
    return lastFilter;
  }

  private Pass choose(double threshold) {
    for (Choice choice : choices) {
      if (choice.threshold == threshold) {
        return choice.pass;
      }
    }
    Pass pass = Pass.cheapest(template, threshold, loss);
    choices.add(new Choice(threshold, pass));
    return pass;
  }

  private BandFilter filterFor(Pass pass) {
    for (BandFilter filter : filters) {
      if (filter.serves(pass)) {
        return filter;
      }
    }
    BandFilter filter = BandFilter.of(template, pass.band(), pass.harmonics());
    filters.add(filter);
    return filter;
  }

  void add(Trigger trigger, CoarsePeak proposal) {
    triggers.add(trigger);
    loudestFruitful = Math.max(loudestFruitful, proposal.power());
    fruitful.merge(proposal.sample(), proposal.power(), Math::max);
  }

  /** Tells whether a proposal within some samples, and louder by a factor, has given a trigger. */
  boolean hasLouder(CoarsePeak proposal, int samples, float factor) {
    if (loudestFruitful <= factor * proposal.power()) {
      return false;
    }
    for (float power :
        fruitful.subMap(proposal.sample() - samples, proposal.sample() + samples).values()) {
      if (power > factor * proposal.power()) {
        return true;
      }
    }
    return false;
  }

  /** Returns the triggers by time. Of those less than a window apart, only the loudest stays. */
  List<Trigger> clustered(long windowNanos) {
    triggers.sort(Comparator.comparingLong(Trigger::gpsNanos));
    var kept = new ArrayList<Trigger>();
    for (Trigger trigger : triggers) {
      int last = kept.size() - 1;
      if (last < 0 || trigger.gpsNanos() - kept.get(last).gpsNanos() >= windowNanos) {
        kept.add(trigger);
      } else if (trigger.stat() > kept.get(last).stat()) {
        kept.set(last, trigger);
      }
    }
    return kept;
  }
}
