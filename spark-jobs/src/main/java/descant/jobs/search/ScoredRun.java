package descant.jobs.search;

import descant.bank.templates.Bank;
import descant.coherent.followup.Leader;
import descant.coherent.followup.TemplateScore;
import descant.coherent.glitches.ChunkGlitches;
import descant.jobs.run.BlockFile;
import descant.jobs.run.FollowUpTables;
import descant.jobs.run.RankTables;
import descant.jobs.run.RunDirectory;
import descant.jobs.run.Scan;
import descant.jobs.run.Table;
import descant.jobs.spark.Tasks;
import descant.ranking.events.ChunkClustering;
import descant.ranking.events.ClusteredEvent;
import descant.ranking.statistic.RankFunctions;
import descant.ranking.statistic.RankFunctions.RankTerm;
import descant.ranking.statistic.RankingSettings;
import descant.ranking.statistic.Statistic;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * What the follow-up left in a run, given its statistic. A task reads one block at a time, and no
 * row moves.
 */
final class ScoredRun {
  private final JavaSparkContext context;
  private final RunDirectory run;
  private final RankTables tables;
  final Broadcast<Statistic> statistic;
  final List<ChunkGlitches> glitches;

  /** The detectors that have far more glitches than in the lender. */
  final List<String> glitchier;

  /** Counts the run's glitches, and writes its rank functions: its own, or those of a lender. */
  ScoredRun(
      JavaSparkContext context,
      RunDirectory run,
      RankTables tables,
      Bank bank,
      RankingSettings settings,
      @Nullable Lender lender) {
    this.context = context;
    this.run = run;
    this.tables = tables;
    glitches =
        files(FollowUpTables.GLITCHES)
            .flatMap(file -> rows(file, FollowUpTables::glitches).iterator())
            .collect();
    int detectors = tables.detectors().size();
    Table<RankTerm> terms = tables.rankFunctions();
    RankFunctions own = RankFunctions.fit(glitches, detectors);
    RankFunctions functions = lender == null ? own : lender.functions();
    glitchier = functions.glitchierIn(own, tables.detectors());
    run.delete(terms.name());
    terms.write(run, "all.parquet", functions.terms());
    statistic = context.broadcast(Statistic.of(settings, bank, functions, glitches));
  }

  /** Returns the candidates and the background of each chunk. */
  JavaRDD<List<ClusteredEvent>> events() {
    RankTables reader = tables;
    Broadcast<Statistic> shared = statistic;
    return files(tables.scores())
        .flatMap(file -> Tasks.grouped(rows(file, reader::score), TemplateScore::chunk).iterator())
        .map(scores -> ChunkClustering.of(scores, shared.value()));
  }

  /** Returns the leaders of each chunk. */
  JavaRDD<List<Leader>> leaders() {
    return files(FollowUpTables.LEADERS)
        .flatMap(
            file -> Tasks.grouped(rows(file, FollowUpTables::leader), Leader::chunk).iterator());
  }

  /**
   * Spreads n files over 2√n tasks. Each task sends back histograms, which cost as much as a file
   * does, and writes one file of the background.
   */
  private JavaRDD<BlockFile> files(Table<?> table) {
    List<BlockFile> files =
        Scan.of(run, table.name()).files().stream()
            .map(name -> new BlockFile(run, table.name(), name))
            .toList();
    int tasks = (int) Math.min(files.size(), 2 * Math.sqrt(files.size()));
    return context.parallelize(files, Math.max(1, tasks));
  }

  private static <T> List<T> rows(BlockFile file, Function<Scan.Line, T> reader) {
    var rows = new ArrayList<T>();
    file.forEach(List.of(), row -> rows.add(reader.apply(row)));
    return rows;
  }
}
