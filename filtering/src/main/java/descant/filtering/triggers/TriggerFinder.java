package descant.filtering.triggers;

import descant.bank.templates.Template;
import descant.conditioning.time.Segment;
import descant.filtering.kernel.Kernel;
import descant.filtering.subbank.Prefiltered;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Scans a prefiltered chunk for peaks: a {@link CoarsePass} proposes them, and a {@link FinePass}
 * measures them. Not for several threads.
 */
public final class TriggerFinder {
  /** Of one template's peaks within this time only the loudest is kept, which tames glitches. */
  static final long WINDOW_NANOS = Math.round(Peak.WINDOW_SECONDS * 1e9);

  /** Two proposals this many seconds apart end within that time. */
  private static final double SURELY_IN_WINDOW = 0.8 * Peak.WINDOW_SECONDS;

  /** A proposal is a side lobe, or ringing, if a trigger's beside it had this much more power. */
  private static final float SIDE_LOBE = 1.25f;

  /** The share of the wanted triggers that their scan may lose. */
  private static final double WANTED_LOSS = 0.01;

  /** The thresholds of wanted triggers are rounded down to multiples of this, to share passes. */
  private static final double WANTED_STEP = 0.5;

  /**
   * A call to the kernel has this many blocks at most, and proposals are sorted in such batches.
   */
  private static final int BATCH = 1 << Kernel.LANE_BITS;

  private final Prefiltered data;
  private final Segment span;
  private final Kernel kernel;

  /** All of a template's triggers above a Λ. */
  private record Above(Template template, double threshold) implements Wanted {
    @Override
    public double least(long fromNanos, long toNanos) {
      return threshold;
    }

    @Override
    public boolean accepts(long gpsNanos, double stat) {
      return stat > threshold;
    }
  }

  private record Rounded(Wanted wanted) implements Wanted {
    @Override
    public Template template() {
      return wanted.template();
    }

    @Override
    public double least(long fromNanos, long toNanos) {
      return Math.floor(Math.max(0, wanted.least(fromNanos, toNanos)) / WANTED_STEP) * WANTED_STEP;
    }

    @Override
    public boolean accepts(long gpsNanos, double stat) {
      return wanted.accepts(gpsNanos, stat);
    }
  }

  /** Prepares to find the triggers that merge within a span. */
  public TriggerFinder(Prefiltered data, Segment span, Kernel kernel) {
    this.data = data;
    this.span = span;
    this.kernel = kernel;
  }

  /** Returns the peaks of some of the subbank's templates with Λ above a threshold, by time. */
  public List<Trigger> find(List<Template> templates, double threshold) {
    return find(templates, template -> threshold);
  }

  /** Does the same with a threshold for each template. */
  public List<Trigger> find(List<Template> templates, ToDoubleFunction<Template> threshold) {
    return find(templates, threshold, 0, null);
  }

  /**
   * Does the same, but may lose a share of the triggers to a coarse pass.
   *
   * @param pruning if given, it is told of the triggers, and those that it is sure to drop are not
   *     measured
   */
  List<Trigger> find(
      List<Template> templates,
      ToDoubleFunction<Template> threshold,
      double loss,
      @Nullable Pruning pruning) {
    List<TemplateScan> scans =
        scans(templates.stream().map(t -> new Above(t, threshold.applyAsDouble(t))).toList(), loss);
    var loudest = new BestNearby(new Segment(data.nanosAt(0, 0), data.nanosAt(data.samples, 0)));
    scan(
        scans,
        proposal -> {
          TemplateScan scan = proposal.scan();
          long time = data.nanosAt(proposal.sample(), 0);
          double most = proposal.pass().mostStat(proposal.power());
          if ((pruning != null
                  && loss > 0
                  && most < loudest.at(time)
                  && pruning.isHopeless(time, most, scan.lnPrior))
              || scan.hasLouder(
                  proposal, (int) (SURELY_IN_WINDOW * data.model.rateHz), SIDE_LOBE)) {
            return;
          }
          Trigger trigger = measure(proposal);
          if (trigger != null && pruning != null) {
            loudest.add(trigger.gpsNanos(), trigger.stat());
            pruning.note(trigger, scan.lnPrior);
          }
        });
    return byTime(scans, WINDOW_NANOS);
  }

  /** Returns every local maximum that is wanted, by time. About one in a hundred is missed. */
  public List<Trigger> findWanted(List<? extends Wanted> wanted) {
    List<TemplateScan> scans = scans(wanted.stream().map(Rounded::new).toList(), WANTED_LOSS);
    scan(scans, this::measure);
    return byTime(scans, 1);
  }

  /** Gives vetoes to those triggers above a Λ that are the loudest around their time. */
  public List<Trigger> withVetoes(List<Trigger> byTime, double threshold) {
    double[] loudest =
        Nearby.maxima(
            byTime.stream().mapToLong(Trigger::gpsNanos).toArray(),
            byTime.stream().mapToDouble(Trigger::stat).toArray());
    var tested = new ArrayList<>(byTime);
    for (int i = 0; i < byTime.size(); i++) {
      Trigger trigger = byTime.get(i);
      if (trigger.stat() > threshold && trigger.stat() >= loudest[i]) {
        LocalFilter filter = LocalFilter.of(data, trigger.template(), kernel);
        tested.set(i, trigger.with(filter.vetoes(trigger)));
      }
    }
    return tested;
  }

  private List<TemplateScan> scans(List<? extends Wanted> wanted, double loss) {
    var peak = new PeakClimb();
    return wanted.stream()
        .map(
            w ->
                new TemplateScan(
                    w, new TemplateInChunk(data, kernel, w.template().id()), peak, loss))
        .toList();
  }

  /** Hands on the proposals batch by batch, the loudest first. */
  private void scan(List<TemplateScan> scans, Consumer<CoarsePeak> examiner) {
    int from = Math.max(0, data.sampleAt(span.startNanos()));
    int end = Math.min(data.samples, data.sampleAt(span.endNanos()) + 1);
    int stride = data.model.scanBlocks.stride();
    int endBlock = (end + stride - 1) / stride;
    var coarse = new CoarsePass(data, kernel, from, end);
    var proposals = new ArrayList<CoarsePeak>();
    // Blocks count from the start of the chunk, so that the span does not move them.
    for (int batch = from / stride; batch < endBlock; batch += BATCH) {
      for (int block = batch; block < Math.min(batch + BATCH, endBlock); block += kernel.lanes()) {
        int count = Math.min(kernel.lanes(), endBlock - block);
        if (!data.hasUsable(block * stride, (block + count) * stride)) {
          continue;
        }
        coarse.moveTo(block * stride, count);
        for (TemplateScan scan : scans) {
          coarse.scan(scan, proposals);
        }
      }
      proposals.sort((a, b) -> Float.compare(b.power(), a.power()));
      proposals.forEach(examiner);
      proposals.clear();
    }
  }

  private @Nullable Trigger measure(CoarsePeak proposal) {
    TemplateScan scan = proposal.scan();
    Trigger trigger = scan.fine.examine(proposal.sample(), proposal.pass());
    if (trigger == null
        || !span.contains(trigger.gpsNanos())
        || !scan.wanted.accepts(trigger.gpsNanos(), trigger.stat())) {
      return null;
    }
    scan.add(trigger, proposal);
    return trigger;
  }

  private static List<Trigger> byTime(List<TemplateScan> scans, long windowNanos) {
    var triggers = new ArrayList<Trigger>();
    scans.forEach(scan -> triggers.addAll(scan.clustered(windowNanos)));
    triggers.sort(Comparator.comparingLong(Trigger::gpsNanos).thenComparingInt(Trigger::template));
    return triggers;
  }
}
