package descant.jobs.run;

import descant.conditioning.threads.Parallel;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.ParquetDecodingException;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;

/**
 * One pass over a flat table, straight through Parquet's reader. It holds one row group at a time,
 * and saves the second or so that Spark SQL takes to plan a query. A missing table has no rows.
 *
 * @param columns those to read; all if empty
 */
public record Scan(RunDirectory run, String table, List<String> columns) implements Serializable {
  private static final int MOST_PARTS = 256;

  /** A part may take tens of megabytes, so the others wait on the executors' disks. */
  private static final int PARTS_AT_ONCE = 8;

  /** A summary of rows that can be made in parts. A chunk's rows come together and in order. */
  public interface Tally<T> extends Serializable {
    void add(Line line);

    /** Takes in another part, and returns itself. */
    T merge(T other);
  }

  public static Scan of(RunDirectory run, String table, String... columns) {
    return new Scan(run, table, List.of(columns));
  }

  /** Returns the names of the table's files. */
  public List<String> files() {
    Set<String> names = run.list(table);
    if (names.contains("_temporary") && !names.contains("_SUCCESS")) {
      return List.of(); // Spark was stopped as it moved a table's files into place, one by one.
    }
    return names.stream().filter(name -> name.matches("[^._].*\\.parquet")).sorted().toList();
  }

  /** Reads every row here. The line is reused: copy one to keep it. */
  public void forEach(Consumer<Line> reader) {
    files().forEach(file -> read(file, OptionalLong.empty(), reader));
  }

  /** Returns what some rows give, in order. It reads here, several files at a time. */
  public <T> List<T> collect(Predicate<Line> wanted, Function<Line, T> reader) {
    return Parallel.map(
            files(),
            file -> {
              var found = new ArrayList<T>();
              read(
                  file,
                  OptionalLong.empty(),
                  line -> {
                    if (wanted.test(line)) {
                      found.add(reader.apply(line));
                    }
                  });
              return found;
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /**
   * Has the executors tally the files, each task starting from its own copy of the empty tally. The
   * parts depend on the files alone and are merged in order, so that sums do not follow the cores.
   */
  public <T extends Tally<T>> T tally(SparkSession spark, T empty) {
    List<String> files = files();
    if (files.size() <= 1) { // One task would only add the cost of a job.
      T part = SerializationUtils.clone(empty);
      files.forEach(file -> read(file, OptionalLong.empty(), part::add));
      return SerializationUtils.clone(empty).merge(part);
    }
    JavaRDD<T> parts =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(files, Math.min(files.size(), MOST_PARTS))
            .mapPartitions(
                part -> {
                  part.forEachRemaining(file -> read(file, OptionalLong.empty(), empty::add));
                  return List.of(empty).iterator();
                });
    int count = parts.getNumPartitions();
    if (count > PARTS_AT_ONCE) {
      parts.persist(StorageLevel.DISK_ONLY()).count();
    }
    T sum = SerializationUtils.clone(empty);
    for (int from = 0; from < count; from += PARTS_AT_ONCE) {
      int[] some = IntStream.range(from, Math.min(from + PARTS_AT_ONCE, count)).toArray();
      for (List<T> part : parts.collectPartitions(some)) {
        sum = sum.merge(part.get(0));
      }
    }
    parts.unpersist(false);
    return sum;
  }

  /** Reads a file, or only the row groups of one chunk in a {@link BlockFile}. */
  void read(String file, OptionalLong chunk, Consumer<Line> reader) {
    String name = table + "/" + file;
    try (ParquetFileReader parquet =
        open(
            run,
            name,
            GrowingTable.isLive(file) ? FileSnapshot.of(run, name) : inputFile(run, name))) {
      var stored = parquet.getFileMetaData();
      var schema =
          new MessageType(
              "row",
              stored.getSchema().getFields().stream()
                  .filter(field -> columns.isEmpty() || columns.contains(field.getName()))
                  .toList());
      parquet.setRequestedSchema(schema);
      var converter = new DummyRecordConverter(schema).getRootConverter();
      var line = new Line(schema);
      for (BlockMetaData group : parquet.getRowGroups()) {
        if (chunk.isPresent() && chunkOf(group) != chunk.getAsLong()) {
          parquet.skipNextRowGroup();
          continue;
        }
        PageReadStore pages = parquet.readNextRowGroup();
        var store = new ColumnReadStoreImpl(pages, converter, schema, stored.getCreatedBy());
        ColumnReader[] readers =
            schema.getColumns().stream().map(store::getColumnReader).toArray(ColumnReader[]::new);
        for (long row = 0; row < pages.getRowCount(); row++) {
          for (int c = 0; c < readers.length; c++) {
            line.take(c, readers[c]);
          }
          reader.accept(line);
        }
      }
    } catch (IOException | ParquetDecodingException e) {
      throw run.damaged(name, e);
    }
  }

  /** A row group of a block's file is from one part, and so of one chunk. */
  private static long chunkOf(BlockMetaData group) {
    return group.getColumns().stream()
        .filter(column -> column.getPath().toDotString().equals("chunk"))
        .map(column -> (Long) column.getStatistics().genericGetMin())
        .findAny()
        .orElseThrow();
  }

  static InputFile inputFile(RunDirectory run, String name) throws IOException {
    return HadoopInputFile.fromPath(run.path(name), run.fileSystem().getConf());
  }

  static ParquetFileReader open(RunDirectory run, String name) throws IOException {
    return open(run, name, inputFile(run, name));
  }

  private static ParquetFileReader open(RunDirectory run, String name, InputFile file)
      throws IOException {
    Configuration hadoop = run.fileSystem().getConf();
    try {
      return ParquetFileReader.open(
          file, HadoopReadOptions.builder(hadoop).withUseHadoopVectoredIo(false).build());
    } catch (RuntimeException e) {
      // Parquet has no type of its own for a file that is cut short.
      throw run.damaged(name, e);
    }
  }

  /** A row. A null, or a column that the table lacks, reads as NaN, false or the empty text. */
  public static final class Line {
    private final Map<String, Integer> places;
    private final double[] numbers;
    private final String[] texts;
    private final boolean[] filled;

    private Line(MessageType schema) {
      this(
          new HashMap<>(),
          new double[schema.getFieldCount()],
          new String[schema.getFieldCount()],
          new boolean[schema.getFieldCount()]);
      schema.getFields().forEach(field -> places.put(field.getName(), places.size()));
      Arrays.fill(texts, "");
    }

    private Line(Map<String, Integer> places, double[] numbers, String[] texts, boolean[] filled) {
      this.places = places;
      this.numbers = numbers;
      this.texts = texts;
      this.filled = filled;
    }

    /** Tells a value, even NaN, from a null. */
    boolean has(String column) {
      Integer place = places.get(column);
      return place != null && filled[place];
    }

    public double number(String column) {
      Integer place = places.get(column);
      return place == null ? Double.NaN : numbers[place];
    }

    public boolean flag(String column) {
      return number(column) == 1;
    }

    public String text(String column) {
      Integer place = places.get(column);
      return place == null ? "" : texts[place];
    }

    public Line copy() {
      return new Line(places, numbers.clone(), texts.clone(), filled.clone());
    }

    private void take(int place, ColumnReader column) {
      var descriptor = column.getDescriptor();
      numbers[place] = Double.NaN;
      texts[place] = "";
      filled[place] = column.getCurrentDefinitionLevel() == descriptor.getMaxDefinitionLevel();
      if (filled[place]) {
        switch (descriptor.getPrimitiveType().getPrimitiveTypeName()) {
          case DOUBLE -> numbers[place] = column.getDouble();
          case FLOAT -> numbers[place] = column.getFloat();
          case INT32 -> numbers[place] = column.getInteger();
          case INT64 -> numbers[place] = (double) column.getLong();
          case BOOLEAN -> numbers[place] = column.getBoolean() ? 1 : 0;
          default -> texts[place] = column.getBinary().toStringUsingUTF8();
        }
      }
      column.consume();
    }
  }
}
