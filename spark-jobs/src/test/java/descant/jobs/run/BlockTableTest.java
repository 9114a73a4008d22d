package descant.jobs.run;

import static org.assertj.core.api.Assertions.assertThat;

import descant.jobs.spark.Sessions;
import descant.jobs.spark.Tasks;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlockTableTest {
  private static final long START = 150_000L * BlockTable.BLOCK_SECONDS;
  private static final Table<Row> TABLE = Table.ofRows("things", "chunk bigint, label string");
  private static final List<ChunkOutput> FIRST = outputs(0, 4000, 8000, 12_000);
  private static final List<ChunkOutput> LONGER = outputs(0, 4000, 8000, 12_000, 16_000, 20_000);

  private static Tasks runner;
  @TempDir private Path folder;
  private RunDirectory run;

  @BeforeAll
  static void startSpark(@TempDir Path logs) {
    SparkSession spark = Sessions.start("local[2]", logs.resolve("spark.log"));
    runner = new Tasks(spark, new PrintWriter(Writer.nullWriter()));
  }

  @AfterAll
  static void stopSpark() {
    runner.spark().stop();
  }

  @BeforeEach
  void makeRun() {
    run = RunDirectory.at(folder.toString());
  }

  @Test
  void eachBlockEndsAsOneFileFromWhichAChunkCanBeRead() {
    assertThat(finish(FIRST)).hasSize(12);

    assertHolds(FIRST, 2);
    var labels = new ArrayList<String>();
    new BlockTable(run, TABLE, FIRST)
        .fileOf(START + 4000)
        .forEachIn(START + 4000, List.of("label"), row -> labels.add(row.text("label")));
    assertThat(labels).isEqualTo(labels(outputs(4000)));
    assertThat(TABLE.read(runner.spark(), run).count()).isEqualTo(labels(FIRST).size());
    assertThat(finish(FIRST)).isEmpty();
  }

  @Test
  void moreChunksOrFewerOrAChangedOneCostOnlyThemselves() {
    finish(FIRST);
    assertThat(finish(LONGER)).hasSize(6);
    assertHolds(LONGER, 3);

    var changed = new ArrayList<>(outputs(0, 8000));
    changed.add(1, new ChunkOutput(START + 4000, "other", 2));
    assertThat(finish(changed)).containsExactly("other-0", "other-1");
    assertHolds(changed, 1);
  }

  @Test
  void aSearchStoppedBeforeItsMergeKeepsItsPartsAndThoseOfTheBlockItWasExtending() {
    finish(FIRST);
    writeMissing(new BlockTable(run, TABLE, LONGER), LONGER.subList(0, 5));
    assertThat(stored()).doesNotHaveDuplicates();

    assertThat(finish(LONGER)).hasSize(3);
    assertHolds(LONGER, 3);
  }

  @Test
  void partsLeftBesideTheirMergedFileAreNotCountedTwice() {
    finish(FIRST);
    write(FIRST.get(0), 2);

    assertThat(finish(LONGER)).hasSize(6);
    assertHolds(LONGER, 3);
  }

  @Test
  void aDamagedFileOfAnOlderBlockAndFilesOfEarlierVersionsAreReplaced() throws IOException {
    finish(outputs(0));
    Files.writeString(folder.resolve("things").resolve(Scan.of(run, "things").files().get(0)), "P");
    TABLE.write(
        run, START + "-H1-0-0123456789ab.parquet", List.of(RowFactory.create(START, "old")));

    assertThat(finish(FIRST)).hasSize(12);
    assertHolds(FIRST, 2);
  }

  @Test
  void finishedBlocksCanBeMergedWhileOthersAreNotBegun() {
    var table = new BlockTable(run, TABLE, LONGER);
    writeMissing(table, LONGER.subList(0, 3));
    table.mergeBlocks(runner, Set.of(START));
    assertThat(stored()).isEqualTo(labels(LONGER.subList(0, 3)));
    assertThat(run.list("work/parts/things")).isEmpty();

    assertThat(writeMissing(table, LONGER)).hasSize(9);
    BlockTable.merge(runner, table);
    assertHolds(LONGER, 3);
  }

  @Test
  void aTallyOfManyFilesTakesEachRowOnceAndInOrder() {
    List<ChunkOutput> many =
        outputs(LongStream.range(0, 19).map(i -> i * BlockTable.BLOCK_SECONDS).toArray());
    finish(many);
    Scan scan = Scan.of(run, TABLE.name());
    assertThat(scan.tally(runner.spark(), new Labels(new ArrayList<>())).all)
        .isEqualTo(labels(many));
    assertThat(scan.collect(row -> true, row -> row.text("label"))).isEqualTo(labels(many));
  }

  private record Labels(List<String> all) implements Scan.Tally<Labels> {
    @Override
    public void add(Scan.Line line) {
      all.add(line.text("label"));
    }

    @Override
    public Labels merge(Labels other) {
      all.addAll(other.all);
      return this;
    }
  }

  private static List<ChunkOutput> outputs(long... offsets) {
    return LongStream.of(offsets).mapToObj(t -> new ChunkOutput(START + t, "at" + t, 3)).toList();
  }

  /** Part n has n rows, so the first is empty. */
  private static Stream<String> labels(ChunkOutput output, int part) {
    return IntStream.range(0, part).mapToObj(row -> output.partName(part) + "/" + row);
  }

  private static List<String> labels(List<ChunkOutput> outputs) {
    return outputs.stream()
        .flatMap(o -> IntStream.range(0, o.parts()).boxed().flatMap(part -> labels(o, part)))
        .toList();
  }

  /** Brings the table up to date, and returns the parts that had to be written. */
  private List<String> finish(List<ChunkOutput> outputs) {
    var table = new BlockTable(run, TABLE, outputs);
    List<String> written = writeMissing(table, outputs);
    BlockTable.merge(runner, table);
    return written;
  }

  private List<String> writeMissing(BlockTable table, List<ChunkOutput> outputs) {
    var written = new ArrayList<String>();
    outputs.forEach(o -> table.missingParts(o).forEach(part -> written.add(write(o, part))));
    return written;
  }

  private String write(ChunkOutput output, int part) {
    List<Row> rows = labels(output, part).map(l -> RowFactory.create(output.chunk(), l)).toList();
    TABLE.writePart(run, output, part, rows);
    return output.partName(part);
  }

  private List<String> stored() {
    var labels = new ArrayList<String>();
    Scan.of(run, TABLE.name()).forEach(row -> labels.add(row.text("label")));
    return labels;
  }

  private void assertHolds(List<ChunkOutput> outputs, int files) {
    assertThat(stored()).isEqualTo(labels(outputs));
    assertThat(run.list(TABLE.name())).hasSize(files);
    assertThat(run.list("work/parts")).isEmpty();
  }
}
