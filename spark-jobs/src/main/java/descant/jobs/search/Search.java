package descant.jobs.search;

import descant.bank.templates.Bank;
import descant.coherent.followup.DetectorNetwork;
import descant.coherent.slides.LiveTimes;
import descant.coherent.slides.SlidePlan;
import descant.coherent.slides.Slides;
import descant.conditioning.chunks.Chunk;
import descant.conditioning.error.InputException;
import descant.conditioning.error.InputNotes;
import descant.conditioning.time.SegmentList;
import descant.filtering.subbank.FilterLimits;
import descant.filtering.subbank.TemplateLength;
import descant.jobs.report.Report;
import descant.jobs.run.BlockTable;
import descant.jobs.run.RunConf;
import descant.jobs.run.RunDirectory;
import descant.jobs.run.RunLock;
import descant.jobs.run.RunLog;
import descant.jobs.run.SetAside;
import descant.jobs.run.Tables;
import descant.jobs.search.FilterStage.StoredTriggers;
import descant.jobs.search.ScoreStage.ScoreWork;
import descant.jobs.sensitivity.Sensitivity;
import descant.jobs.settings.CoherentKeys;
import descant.jobs.settings.ConditioningKeys;
import descant.jobs.settings.InferenceSettings;
import descant.jobs.settings.SearchSettings;
import descant.jobs.settings.Settings;
import descant.jobs.spark.Sessions;
import descant.jobs.spark.Tasks;
import descant.jobs.storage.Sources;
import descant.ranking.significance.Exposure;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A search from strain to candidates. Making one plans it and checks all that can be checked. */
public final class Search {

  private final Settings settings;
  private final SearchSettings search;
  private final SearchInputs inputs;
  private final Bank bank;
  private final String bankPrint;
  private final DetectorNetwork network;
  private final List<Chunk> chunks;
  private final ConditionStage condition;
  private final RankStage rank;
  private final @Nullable Sensitivity sensitivity;
  private final @Nullable RunDirectory lender;

  public Search(Settings settings, SearchInputs inputs) {
    this.settings = settings;
    this.inputs = inputs;
    search = SearchSettings.read(settings);
    bank = inputs.bank();
    bankPrint = inputs.bankPrint();
    network = search.network(CoherentKeys.sites(settings), inputs.detectors(), bank);
    FilterLimits.check(bank, inputs.notes());
    chunks =
        Chunk.cut(inputs.selected().values(), search.chunkSeconds(), TemplateLength.seconds(bank));
    condition = new ConditionStage(settings, inputs, chunks, bankPrint);
    rank = new RankStage(search, bank, bankPrint, network);
    sensitivity =
        inputs
            .injectionFile()
            .map(file -> new Sensitivity(Sources.resolve(file), settings, inputs.notes()))
            .orElse(null);
    lender = inputs.backgroundFrom() == null ? null : RunDirectory.at(inputs.backgroundFrom());
    if (lender != null) {
      rank.checkLender(lender);
      BorrowedBackground.check(
          lender, settings, inputs.detectors(), inputs.options().keySet(), inputs.notes());
    }
  }

  /** Checks what needs neither strain nor a bank, which may take minutes to build. */
  public static void check(Settings settings, @Nullable String master) {
    SearchSettings.read(settings);
    ConditioningKeys.read(settings);
    Report.check(settings);
    InferenceSettings.read(settings);
    Sessions.checkMaster(master);
  }

  /** Returns what the search would do and cost, as lines of text. */
  public String describe() {
    return CostEstimate.of(inputs, chunks, condition.parts(), search);
  }

  /** Runs whatever the directory does not hold yet. */
  public void run(RunDirectory run, @Nullable String master, PrintWriter progress) {
    RunConf.requireUsable(run);
    var lock = new RunLock(run);
    try (lock) {
      RunConf.write(run, settings, inputs.options());
      try (var log = new RunLog(run)) {
        SparkSession spark = Sessions.start(master, log.file());
        try {
          run(new Tasks(spark, progress), run);
        } finally {
          spark.stop();
        }
      }
    }
  }

  private void run(Tasks runner, RunDirectory run) {
    var summary = new SearchSummary(runner.progress(), inputs.detectors(), bank);
    SearchSummary.withdraw(run);
    Sensitivity.withdraw(run);
    SetAside.allBut(
        run,
        chunks.stream().map(chunk -> BlockTable.blockOf(chunk.start())).collect(Collectors.toSet()),
        inputs.notes());
    var shared = SharedBank.of(runner.context(), bank, bankPrint);
    Tables.writeTemplates(run, bank, bankPrint);
    condition.run(runner, run, shared);
    StrainCheck checked = condition.check(runner, run, rank.reach(), inputs.notes());
    summary.used(checked.bands());
    summary.finished("condition");
    Coverage coverage = Coverage.read(runner.spark(), run);
    List<DetectorChunk> parts =
        condition.parts().stream()
            .filter(part -> coverage.validIn(part.chunk().start()).containsKey(part.detector()))
            .toList();
    if (parts.isEmpty()) {
      throw new InputException(
          "the strain",
          "has no stretch long and clean enough to search; seconds dropped: " + coverage.dropped,
          "Give at least %s s of finite, non-zero data that pass strain.required-bits."
              .formatted(settings.canonical("conditioning.min-seconds")));
    }
    SlidePlan plan = lender == null ? search.slides() : SlidePlan.ZERO_LAG_ONLY;
    List<Slides> slides = plan.slides(chunks, network.names(), coverage::validIn);
    LiveTimes liveTimes = coverage.liveTimes(runner.context(), network.names(), slides);
    Exposure exposure = coverage.exposure(network.names(), slides, checked.sensitivities());
    if (lender != null) {
      BorrowedBackground.compare(
          lender,
          rank.changeFrom(lender, exposure),
          settings,
          !inputs.psds().isEmpty(),
          inputs.notes());
    }
    summary.finished("live_time");
    StoredTriggers filtered =
        new FilterStage(bank, search.filter()).run(runner, run, shared, parts);
    BlockTable triggers = filtered.triggers();
    String kernel = filtered.kernel();
    if (kernel.equals("scalar")) {
      runner
          .progress()
          .println(
              "warning: filtering ran on the slow scalar kernel; give the executors' JVMs"
                  + " --add-modules=jdk.incubator.vector");
    }
    summary.finished("filter");
    List<SearchedChunk> searched = SearchedChunk.of(slides, parts);
    BlockTable pairs =
        CoincideStage.run(runner, run, shared, searched, triggers, network, search.followUp());
    summary.finished("coincide");
    var work = new ScoreWork(run, shared, network, search.followUp());
    ScoreStage.run(runner, work, searched, triggers, pairs);
    summary.finished("score");

    List<SegmentList> flagged = network.names().stream().map(coverage::hardwareInjections).toList();
    RankSummary ranked = rank.run(runner.spark(), run, liveTimes, exposure, flagged, lender);
    summary.finished("rank");
    InputNotes notes = inputs.notes();
    if (lender != null) {
      BorrowedBackground.noteGlitches(lender, ranked.glitchier(), notes);
    }
    if (ranked.deepIsThin()) {
      notes.accept(RankSummary.THIN_WARNING);
    }
    coverage.skippedFiles.forEach(file -> notes.accept("skipped: " + file));
    InferenceStage.run(runner, run, shared, settings, triggers.fingerprint(), notes);
    Optional<Sensitivity> measurable =
        Optional.ofNullable(sensitivity).filter(s -> s.overlaps(run));
    if (sensitivity != null && measurable.isEmpty()) {
      notes.accept("no injection is in the analysed time, so no sensitivity is measured");
    }
    summary.write(run, kernel, liveTimes, ranked, coverage, inputs);
    measurable.ifPresent(s -> runner.progress().println(s.write(runner.spark(), run)));
    Report.write(runner.spark(), run, bank);
  }
}
