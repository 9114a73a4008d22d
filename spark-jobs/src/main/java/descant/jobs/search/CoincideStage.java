package descant.jobs.search;

import descant.bank.templates.Bank;
import descant.coherent.followup.DetectorNetwork;
import descant.coherent.followup.FollowUpPair;
import descant.coherent.followup.FollowUpSettings;
import descant.coherent.followup.PlainPairs;
import descant.coherent.slides.Slides;
import descant.jobs.run.BlockFile;
import descant.jobs.run.BlockTable;
import descant.jobs.run.ChunkOutput;
import descant.jobs.run.Fingerprint;
import descant.jobs.run.RunDirectory;
import descant.jobs.run.Tables;
import descant.jobs.spark.Tasks;
import descant.ranking.spark.ChunkTriggers;
import descant.ranking.spark.Coincidences;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import scala.collection.BufferedIterator;
import scala.jdk.javaapi.CollectionConverters;

/** Pairs the triggers of the chunks that lack their coincidences, with a task for each block. */
final class CoincideStage {
  private static final List<String> TRIGGER_COLUMNS =
      List.of("detector", "template", "gps_time", "stat", "ln_prior");

  /** So little strain has too few triggers to be worth starting Spark SQL for. */
  private static final double MOST_SECONDS_WITHOUT_SQL = 200;

  /** Where earlier versions noted that the table was up to date. */
  private static final String OLD_STAMP = "work/coincidences.txt";

  private record CoincideTask(BlockFile triggers, SearchedChunk chunk, ChunkOutput output)
      implements Serializable {
    ChunkTriggers read(List<String> detectors) {
      var gathered = new ChunkTriggers(chunk.start());
      triggers.forEachIn(
          chunk.start(),
          TRIGGER_COLUMNS,
          row ->
              gathered.add(
                  (int) row.number("template"),
                  (float) row.number("ln_prior"),
                  detectors.indexOf(row.text("detector")),
                  row.number("gps_time"),
                  (float) row.number("stat")));
      return gathered;
    }

    boolean pairPlainly(
        RunDirectory run, Bank bank, DetectorNetwork network, FollowUpSettings settings) {
      List<String> names = network.names();
      var lone = new ArrayList<FollowUpPair>();
      triggers.forEachIn(
          chunk.start(),
          TRIGGER_COLUMNS,
          row ->
              lone.add(
                  FollowUpPair.lone(
                      (int) row.number("template"),
                      names.indexOf(row.text("detector")),
                      row.number("gps_time"),
                      (float) row.number("stat"))));
      List<Row> rows =
          new PlainPairs(network, settings)
              .of(lone, chunk.slides(), bank).stream()
                  .map(pair -> Tables.coincidence(chunk.start(), pair, names, bank))
                  .toList();
      Tables.COINCIDENCES.writePart(run, output, 0, rows);
      return true;
    }
  }

  private CoincideStage() {}

  static BlockTable run(
      Tasks runner,
      RunDirectory run,
      SharedBank bank,
      List<SearchedChunk> chunks,
      BlockTable triggers,
      DetectorNetwork network,
      FollowUpSettings settings) {
    run.delete(OLD_STAMP);
    String common = Fingerprint.of(network, settings.filter(), settings.pairThreshold());
    List<CoincideTask> tasks =
        chunks.stream()
            .map(
                chunk ->
                    new CoincideTask(triggers.fileOf(chunk.start()), chunk, chunk.output(common)))
            .toList();
    var table =
        new BlockTable(run, Tables.COINCIDENCES, tasks.stream().map(CoincideTask::output).toList());
    List<CoincideTask> missing = tasks.stream().filter(task -> table.lacks(task.output())).toList();
    if (missing.stream().mapToDouble(t -> t.chunk().slides().lengthSeconds()).sum()
        <= MOST_SECONDS_WITHOUT_SQL) {
      runner.run(
          "coincide", missing, task -> task.pairPlainly(run, bank.bank(), network, settings));
    } else {
      query(runner, run, missing, network, settings);
    }
    BlockTable.merge(runner, table);
    return table;
  }

  private static void query(
      Tasks runner,
      RunDirectory run,
      List<CoincideTask> tasks,
      DetectorNetwork network,
      FollowUpSettings settings) {
    List<List<CoincideTask>> blocks =
        Tasks.grouped(tasks, task -> BlockTable.blockOf(task.chunk().start()));
    List<String> detectors = network.names();
    JavaRDD<CoincideTask> missing =
        runner.context().parallelize(blocks, blocks.size()).flatMap(List::iterator);
    List<Slides> slides = tasks.stream().map(task -> task.chunk().slides()).toList();
    Dataset<Row> pairs =
        Coincidences.find(
            runner.spark(), missing.map(task -> task.read(detectors)), slides, network, settings);
    JavaRDD<Boolean> written =
        missing.zipPartitions(
            pairs.to(Tables.COINCIDENCES.schema()).javaRDD(),
            (own, rows) -> List.of(write(run, own, rows)).iterator());
    runner.run("coincide", written, blocks.size(), done -> done);
  }

  /** Writes a part for each chunk, from the pairs of all of them in the same order. */
  private static boolean write(RunDirectory run, Iterator<CoincideTask> tasks, Iterator<Row> rows) {
    BufferedIterator<Row> pairs = CollectionConverters.asScala(rows).buffered();
    tasks.forEachRemaining(
        task -> {
          Iterator<Row> own =
              new Iterator<>() {
                @Override
                public boolean hasNext() {
                  return pairs.hasNext() && pairs.head().getLong(0) == task.chunk().start();
                }

                @Override
                public Row next() {
                  return pairs.next();
                }
              };
          Tables.COINCIDENCES.writePart(run, task.output(), 0, () -> own);
        });
    if (pairs.hasNext()) {
      throw new IllegalStateException("Spark changed the order of the chunks at " + pairs.head());
    }
    return true;
  }
}
