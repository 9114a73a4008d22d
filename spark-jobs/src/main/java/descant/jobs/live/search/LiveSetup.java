package descant.jobs.live.search;

import descant.bank.templates.Bank;
import descant.coherent.followup.DetectorNetwork;
import descant.coherent.glitches.ChunkGlitches;
import descant.conditioning.clean.ConditioningSettings;
import descant.conditioning.error.InputException;
import descant.filtering.subbank.FilterLimits;
import descant.filtering.subbank.TemplateLength;
import descant.jobs.search.BorrowedBackground;
import descant.jobs.search.Lender;
import descant.jobs.settings.CoherentKeys;
import descant.jobs.settings.ConditioningKeys;
import descant.jobs.settings.SearchSettings;
import descant.jobs.settings.Settings;
import descant.ranking.live.LiveEngine;
import descant.ranking.live.LiveEngine.LiveListener;
import descant.ranking.live.LiveRanking;
import descant.ranking.live.LiveSteps;
import descant.ranking.live.PreparedBank;
import descant.ranking.live.SlideCount;
import descant.ranking.live.Workers;
import descant.ranking.significance.BankReach;
import descant.ranking.significance.SignalModel;
import descant.ranking.statistic.Statistic;
import java.util.List;
import java.util.TreeMap;

/** The engine that some settings and a lender call for. Making one checks them. */
public final class LiveSetup {
  final ConditioningSettings conditioning;
  final Lender lender;
  final DetectorNetwork network;
  final SignalModel model;

  private final SearchSettings search;
  private final LiveInputs inputs;
  private final BankReach reach;

  public LiveSetup(Settings settings, LiveInputs inputs) {
    this.inputs = inputs;
    Bank bank = inputs.bank();
    search = SearchSettings.read(settings);
    conditioning = ConditioningKeys.read(settings, bank);
    lender = new Lender(inputs.lender(), bank, inputs.bankPrint());
    List<String> detectors = lender.detectors();
    BorrowedBackground.check(
        inputs.lender(), settings, detectors, inputs.options().keySet(), inputs.notes());
    if (detectors.size() > 1) {
      lender.requireSlides();
    }
    FilterLimits.check(bank, inputs.notes());
    int seconds = TemplateLength.seconds(bank);
    if (seconds > LiveEngine.LONGEST_TEMPLATE_SECONDS) {
      throw new InputException(
          "the bank",
          "has templates of %d s, but a live search holds strain for %d s of a template"
              .formatted(seconds, LiveEngine.LONGEST_TEMPLATE_SECONDS),
          "Build it with a higher bank.low-hz.");
    }
    network = search.network(CoherentKeys.sites(settings), detectors, bank);
    reach = new BankReach(bank);
    model = search.signalModel(reach);
  }

  /** Returns the ranking, given the glitches and slides of the hours before a restart. */
  public LiveRanking ranking(List<ChunkGlitches> glitches, List<SlideCount> counts) {
    var statistic = Statistic.of(search.ranking(), inputs.bank(), lender.functions(), List.of());
    return new LiveRanking(network.names(), statistic, lender::background, model, glitches, counts);
  }

  /** Returns the engine, which starts at the first strain. */
  public LiveEngine engine(
      PreparedBank bank, LiveRanking ranking, Workers workers, LiveListener listener) {
    var steps =
        new LiveSteps(bank, network, conditioning, new TreeMap<>(inputs.psds()), search.followUp());
    return new LiveEngine(steps, ranking, reach, workers, listener);
  }
}
