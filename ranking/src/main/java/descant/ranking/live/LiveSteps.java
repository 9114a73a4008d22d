package descant.ranking.live;

import descant.bank.templates.SubbankGroups;
import descant.coherent.followup.ChunkScorer;
import descant.coherent.followup.ChunkScorer.ScoredChunk;
import descant.coherent.followup.DetectorNetwork;
import descant.coherent.followup.FollowUpPair;
import descant.coherent.followup.FollowUpSettings;
import descant.coherent.followup.PlainPairs;
import descant.coherent.slides.Slides;
import descant.conditioning.chunks.Chunk;
import descant.conditioning.chunks.ConditionedChunk;
import descant.conditioning.chunks.ConditionedChunk.LabelledSegment;
import descant.conditioning.chunks.SegmentKind;
import descant.conditioning.clean.Conditioner;
import descant.conditioning.clean.ConditioningSettings;
import descant.conditioning.error.InputException;
import descant.conditioning.spectrum.Psd;
import descant.conditioning.spectrum.StrainScale;
import descant.conditioning.strain.Strain;
import descant.conditioning.survey.NoiseCheck;
import descant.conditioning.time.Segment;
import descant.conditioning.time.SegmentList;
import descant.conditioning.whiten.WhitenedStrain;
import descant.filtering.kernel.Kernel;
import descant.filtering.subbank.FilterInput;
import descant.filtering.subbank.SubbankModel;
import descant.filtering.triggers.Trigger;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The engine's steps from strain to scores, each shared out among workers.
 *
 * @param psds by detector, spectra to use in place of the estimate
 */
public record LiveSteps(
    PreparedBank bank,
    DetectorNetwork network,
    ConditioningSettings conditioning,
    Map<String, Psd> psds,
    FollowUpSettings followUp)
    implements Serializable {
  private record RawStrain(String detector, Strain strain) implements Serializable {}

  private record ConditionedStrain(ConditionedChunk chunk, List<String> notes)
      implements Serializable {}

  private record BankShare(int detector, WhitenedStrain strain, List<List<Integer>> groups)
      implements Serializable {}

  /**
   * Conditions each detector's strain. One that cannot be used is noted, and counts as off.
   *
   * @param selected the time to use, of what the chunk reads
   */
  Map<String, ConditionedChunk> condition(
      Workers workers,
      Map<String, Strain> strain,
      Chunk chunk,
      Segment selected,
      Consumer<String> notes) {
    List<RawStrain> raw =
        network.names().stream()
            .map(name -> new RawStrain(name, Objects.requireNonNull(strain.get(name))))
            .toList();
    List<ConditionedStrain> made =
        workers.map("condition", raw, own -> condition(own, chunk, SegmentList.of(selected)));
    var conditioned = new TreeMap<String, ConditionedChunk>();
    for (int k = 0; k < raw.size(); k++) {
      made.get(k).notes().forEach(notes);
      conditioned.put(raw.get(k).detector(), made.get(k).chunk());
    }
    return conditioned;
  }

  /** Returns the triggers of a span, by the index of each detector that is given. */
  Map<Integer, List<Trigger>> filter(
      Workers workers, Map<Integer, WhitenedStrain> strain, Segment span) {
    List<List<Integer>> groups = SubbankGroups.of(bank.bank());
    int count = Math.min(groups.size(), workers.cores());
    var shares = new ArrayList<BankShare>();
    strain.forEach(
        (k, own) -> {
          for (int i = 0; i < count; i++) {
            // Neighbouring groups cost alike, so they are dealt out in turn.
            IntStream dealt = IntStream.iterate(i, g -> g < groups.size(), g -> g + count);
            shares.add(new BankShare(k, own, dealt.mapToObj(groups::get).toList()));
          }
        });
    List<List<Trigger>> found = workers.map("filter", shares, share -> filter(share, span));
    var triggers = new TreeMap<Integer, List<Trigger>>();
    for (int i = 0; i < shares.size(); i++) {
      triggers
          .computeIfAbsent(shares.get(i).detector(), k -> new ArrayList<>())
          .addAll(found.get(i));
    }
    triggers
        .values()
        .forEach(
            own ->
                own.sort(
                    Comparator.comparingLong(Trigger::gpsNanos)
                        .thenComparingInt(Trigger::template)));
    return triggers;
  }

  List<FollowUpPair> pair(Map<Integer, List<Trigger>> triggers, Slides slides) {
    var lone = new ArrayList<FollowUpPair>();
    new TreeMap<>(triggers)
        .forEach((k, own) -> own.forEach(trigger -> lone.add(FollowUpPair.lone(k, trigger))));
    return new PlainPairs(network, followUp).of(lone, slides, bank.bank());
  }

  /** Scores the events within a span, of the chunk whose triggers are given. */
  ScoredChunk score(
      Workers workers,
      Slides slides,
      Map<Integer, WhitenedStrain> strain,
      Map<Integer, List<Trigger>> triggers,
      List<FollowUpPair> pairs,
      Segment wanted) {
    return workers
        .map(
            "score",
            List.of(strain),
            own ->
                new ChunkScorer(bank.bank(), bank::model, network, followUp)
                    .score(slides, own, triggers, pairs, wanted))
        .get(0);
  }

  private ConditionedStrain condition(RawStrain raw, Chunk chunk, SegmentList selected) {
    var notes = new ArrayList<String>();
    var conditioner = new Conditioner(conditioning, bank.guard());
    Psd psd = psds.get(raw.detector());
    Strain strain = raw.strain();
    try {
      StrainScale.restore(raw.detector(), strain.series(), notes::add);
      var made = ConditionedChunk.of(chunk, strain, selected, SegmentList.EMPTY, conditioner, psd);
      made.whitened().ifPresent(white -> NoiseCheck.requireNoise(raw.detector(), white));
      return new ConditionedStrain(made, notes);
    } catch (InputException e) {
      notes.add(raw.detector() + " is left out for as long as this lasts: " + e.getMessage());
      var unusable = new LabelledSegment(SegmentKind.UNUSABLE, chunk.owned(), null);
      return new ConditionedStrain(
          new ConditionedChunk(Optional.empty(), List.of(unusable), List.of()), notes);
    }
  }

  private List<Trigger> filter(BankShare share, Segment span) {
    var input = new FilterInput(share.strain(), span);
    var triggers = new ArrayList<Trigger>();
    for (List<Integer> group : share.groups()) {
      List<SubbankModel> models = group.stream().map(bank::model).toList();
      triggers.addAll(followUp.filter().triggers(input, span, models, Kernel.best()));
    }
    return triggers;
  }
}
