package descant.filtering.triggers;

import descant.bank.templates.Template;
import descant.conditioning.time.Segment;
import descant.conditioning.whiten.WhitenedStrain;
import descant.filtering.kernel.Kernel;
import descant.filtering.subbank.FilterInput;
import descant.filtering.subbank.Prefiltered;
import descant.filtering.subbank.SubbankModel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The filtering step of a search: from one detector's whitened chunk to its triggers.
 *
 * <p>A pair of triggers matters only if Λ₁ + Λ₂ + ln P(template) is large, and then its louder
 * trigger, the leader, has at least half of that sum less ln P. So the threshold follows the prior.
 *
 * @param flatThreshold if given, the least Λ in every template, and no trigger is pruned
 * @param leaderSum otherwise, the least 2Λ + ln P of a trigger
 * @param coarseLoss the share of the triggers that the coarse pass may lose; 0 for no coarse pass
 * @param correctDrift whether to follow the noise level and divide it out
 */
public record ChunkFilter(
    @Nullable Double flatThreshold, double leaderSum, double coarseLoss, boolean correctDrift)
    implements Serializable {
  /** No threshold that follows the prior is lower: it is SNR 4.5, passed every 30 s by noise. */
  public static final double LEAST_THRESHOLD = 10;

  /** Makes a filter with one threshold for all templates, and no coarse pass. */
  public ChunkFilter(double threshold, boolean correctDrift) {
    this(threshold, 0, 0, correctDrift);
  }

  /** Returns the least Λ of a template's triggers. */
  public double threshold(Template template) {
    return flatThreshold != null
        ? flatThreshold
        : Math.max(LEAST_THRESHOLD, (leaderSum - Math.log(template.weight())) / 2);
  }

  /** Returns a Λ that no template's threshold is below. */
  public double threshold() {
    return flatThreshold != null ? flatThreshold : LEAST_THRESHOLD;
  }

  /** Returns the triggers that merge within a span, subbank by subbank and then by time. */
  public List<Trigger> triggers(
      WhitenedStrain strain, Segment span, List<SubbankModel> subbanks, Kernel kernel) {
    return triggers(new FilterInput(strain, span), span, subbanks, kernel);
  }

  /** Does the same with an input that several calls share, made for the same span. */
  public List<Trigger> triggers(
      FilterInput input, Segment span, List<SubbankModel> subbanks, Kernel kernel) {
    var triggers = new ArrayList<Trigger>();
    var pruning = new Pruning(input.span());
    for (SubbankModel model : subbanks) {
      var finder = new TriggerFinder(new Prefiltered(model, input, correctDrift), span, kernel);
      List<Template> templates = model.subbank().templates();
      List<Trigger> found =
          finder.find(
              templates, this::threshold, coarseLoss, flatThreshold == null ? pruning : null);
      found.forEach(t -> pruning.add(t, templates.get(model.indexOf(t.template()))));
      triggers.addAll(finder.withVetoes(found, Peak.THRESHOLD));
    }
    if (flatThreshold == null) {
      triggers.removeIf(pruning.outshone());
    }
    return triggers;
  }
}
