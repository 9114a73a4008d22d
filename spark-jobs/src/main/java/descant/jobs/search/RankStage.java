package descant.jobs.search;

import descant.bank.templates.Bank;
import descant.bank.templates.Template;
import descant.bank.waveform.Binary;
import descant.coherent.followup.DetectorNetwork;
import descant.coherent.followup.TemplateScore;
import descant.coherent.slides.LiveTimes;
import descant.conditioning.error.InputException;
import descant.conditioning.time.GpsTime;
import descant.conditioning.time.SegmentList;
import descant.jobs.run.CandidateCsv;
import descant.jobs.run.RankTables;
import descant.jobs.run.RankTables.CandidateRow;
import descant.jobs.run.RunDirectory;
import descant.jobs.run.Table;
import descant.jobs.search.RankSummary.NoiseChange;
import descant.jobs.search.RankingRecord.BackgroundSource;
import descant.jobs.settings.SearchSettings;
import descant.ranking.classes.SourceClasses;
import descant.ranking.deep.DeepTimes;
import descant.ranking.significance.Background;
import descant.ranking.significance.BackgroundEvent;
import descant.ranking.significance.BankReach;
import descant.ranking.significance.Exposure;
import descant.ranking.significance.RankedCandidate;
import descant.ranking.significance.SignalModel;
import descant.ranking.significance.Significance;
import descant.ranking.spark.DeepBackgroundJob;
import descant.ranking.spark.SignificanceJob;
import descant.ranking.statistic.RankingSettings;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Reads a run's triggers and scores. Writes its rank functions, background and candidates, and last
 * the record that lets another run borrow them.
 */
public final class RankStage {
  private final RankingSettings settings;
  private final SearchSettings search;
  private final DetectorNetwork network;
  private final Bank bank;
  private final String bankPrint;
  private final RankTables tables;
  private final RankingRecord record;
  private final BankReach reach;
  private final SignalModel model;

  public RankStage(SearchSettings settings, Bank bank, String bankPrint, DetectorNetwork network) {
    List<String> detectors = network.names();
    search = settings;
    this.network = network;
    this.settings = settings.ranking();
    this.bank = bank;
    this.bankPrint = bankPrint;
    tables = new RankTables(List.copyOf(detectors));
    record = new RankingRecord(bank, bankPrint, detectors);
    reach = new BankReach(bank);
    model = settings.signalModel(reach);
  }

  BankReach reach() {
    return reach;
  }

  /**
   * Ranks a run.
   *
   * @param hardwareInjections the flagged times of each detector, in order
   * @param lentBy the run that lends its rank functions and background, if any
   */
  public RankSummary run(
      SparkSession spark,
      RunDirectory run,
      LiveTimes liveTimes,
      Exposure exposure,
      List<SegmentList> hardwareInjections,
      @Nullable RunDirectory lentBy) {
    Lender lender = lentBy == null ? null : lender(lentBy);
    RankingRecord.withdraw(run);
    var context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    var scored = new ScoredRun(context, run, tables, bank, settings, lender);
    try (var parted = new SignificanceJob(scored.events(), liveTimes, settings, model)) {
      DeepTimes deep = DeepTimes.of(tables.detectors(), liveTimes, scored.glitches);
      var own =
          isWanted(deep)
              ? new BackgroundSource(deep.seconds(), deep.seconds(), exposure)
              : new BackgroundSource(
                  BackgroundEvent.seconds(liveTimes), deep.plainSeconds(), exposure);
      var table = new BackgroundTable(tables.background());
      Background background = Background.own(own.slideSeconds(), exposure, parted.confidentStat());
      boolean thin = false;
      if (lender != null) {
        table.clear(run);
        background = lender.read(spark).background(exposure);
      } else if (isWanted(deep)) {
        try (var job =
            new DeepBackgroundJob(bank, network, scored.statistic, parted, scored.leaders())) {
          background = table.write(run, job.background(deep), background);
          thin = job.isThin();
        }
      } else {
        background = table.write(run, parted.background(), background);
      }
      var significance =
          new Significance(tables.detectors(), parted.foreground(), exposure, background, model);
      write(run, rows(context, parted.ranked(significance), exposure, hardwareInjections));
      record.write(run, lender != null ? new BackgroundSource(0, 0, exposure) : own);
      double expected = model.countAboveSnr(RankSummary.SNR, exposure.total());
      return new RankSummary(
          lender == null ? own.seconds() : lender.backgroundSeconds(),
          expected,
          expected * significance.rateOverStated(),
          lender == null ? null : lender.changeTo(exposure),
          scored.glitchier,
          thin);
    }
  }

  /**
   * Fails early, before any filtering, if a run cannot lend its background.
   *
   * @throws InputException if it is unfinished, borrowed its own, or has other detectors or bank
   */
  public void checkLender(RunDirectory lender) {
    lender(lender);
  }

  NoiseChange changeFrom(RunDirectory lender, Exposure exposure) {
    return lender(lender).changeTo(exposure);
  }

  private Lender lender(RunDirectory run) {
    return new Lender(run, bank, bankPrint, tables.detectors());
  }

  /** Tells whether the deep background would add time that the plain slides lack. */
  private boolean isWanted(DeepTimes deep) {
    double wanted = search.slides().backgroundYears() * GpsTime.SECONDS_PER_YEAR;
    return search.followUp().coherent() && deep.addsTime() && deep.plainSeconds() < wanted;
  }

  private void write(RunDirectory run, JavaRDD<CandidateRow> rows) {
    Table<CandidateRow> table = tables.candidates();
    run.delete(table.name());
    rows.foreachPartition(sorted -> table.write(run, BackgroundTable.fileName(0), () -> sorted));
    rows.foreachPartition(sorted -> CandidateCsv.write(run, table, sorted));
  }

  private JavaRDD<CandidateRow> rows(
      JavaSparkContext context,
      JavaRDD<RankedCandidate> candidates,
      Exposure exposure,
      List<SegmentList> flagged) {
    Broadcast<List<Binary>> binaries =
        context.broadcast(bank.templates().stream().map(Template::binary).toList());
    Broadcast<SourceClasses> classes = context.broadcast(SourceClasses.of(bank));
    return candidates.map(
        candidate -> {
          TemplateScore best = candidate.event().best();
          Binary binary = binaries.value().get(best.template());
          return CandidateRow.of(candidate, binary, classes.value().of(best, exposure), flagged);
        });
  }
}
