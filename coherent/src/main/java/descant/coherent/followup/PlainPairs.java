package descant.coherent.followup;

import descant.bank.templates.Bank;
import descant.coherent.slides.Slides;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;

/**
 * Pairs the few triggers of a live chunk or a short search. It gives what a longer search's query
 * gives, in the same order, without the seconds that Spark SQL takes to start.
 */
public record PlainPairs(DetectorNetwork network, FollowUpSettings settings) {
  /** Returns the pairs of all slides, given each trigger as {@link FollowUpPair#lone}. */
  public List<FollowUpPair> of(List<FollowUpPair> triggers, Slides slides, Bank bank) {
    return of(triggers, slides, template -> Math.log(bank.template(template).weight()));
  }

  /** Does the same, given each template's ln P. */
  public List<FollowUpPair> of(
      List<FollowUpPair> triggers, Slides slides, IntToDoubleFunction lnPriors) {
    var pairs = new ArrayList<FollowUpPair>();
    triggers.stream()
        .collect(Collectors.groupingBy(FollowUpPair::template, TreeMap::new, Collectors.toList()))
        .forEach(
            (template, own) -> {
              float lnPrior = (float) lnPriors.applyAsDouble(template);
              for (FollowUpPair louder : own) {
                if (2.0 * louder.stat1() + lnPrior >= settings.pairThreshold()) {
                  own.forEach(quieter -> addPair(louder, quieter, lnPrior, slides, pairs));
                }
              }
            });
    return pairs;
  }

  private void addPair(
      FollowUpPair louder,
      FollowUpPair quieter,
      float lnPrior,
      Slides slides,
      List<FollowUpPair> pairs) {
    boolean inOrder = louder.detector1() < quieter.detector1();
    double sum = (double) louder.stat1() + quieter.stat1() + lnPrior;
    if (louder.detector1() == quieter.detector1()
        || sum < settings.pairThreshold()
        || (inOrder ? louder.stat1() < quieter.stat1() : louder.stat1() <= quieter.stat1())) {
      return;
    }
    FollowUpPair a = inOrder ? louder : quieter;
    FollowUpPair b = inOrder ? quieter : louder;
    double window = network.windowSeconds(a.detector1(), b.detector1());
    int slide =
        slides.slideOf(a.detector1(), a.time1(), b.detector1(), b.time1(), window).orElse(-1);
    if (slide >= 0 && slide <= slides.reach(settings.greatestDepth(sum, quieter.stat1()))) {
      pairs.add(a.withPartner(slide, b.detector1(), b.time1(), b.stat1()));
    }
  }
}
