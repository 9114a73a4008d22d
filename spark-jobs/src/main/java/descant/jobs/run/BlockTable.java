package descant.jobs.run;

import descant.conditioning.threads.Parallel;
import descant.jobs.spark.Tasks;
import java.io.Serializable;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Keeps a table in few files, although many tasks write it. Chunks are grouped in blocks by their
 * GPS time. Tasks write parts under work/parts, and {@link #merge} joins each block's parts into
 * one file in the table's folder, whose name is a fingerprint of them.
 *
 * <p>Making a BlockTable takes stock of what an earlier search left. A block's file that is out of
 * date leaves the table's folder first, so no row is ever there twice. If it holds parts that are
 * still wanted, as when a day is added, it waits among the parts and they are copied from it.
 */
public final class BlockTable {
  /** A year has 3,852 blocks. */
  public static final int BLOCK_SECONDS = 8192;

  private static final int MERGES_PER_TASK = 16;
  private static final String PARQUET = ".parquet";
  private static final String EARLIER = "earlier-";

  private final RunDirectory run;
  private final String table;
  private final Map<Long, BlockMerge> blocks = new TreeMap<>();
  private final Set<Long> merged = new HashSet<>();

  /** By output, the parts that are written but not merged. */
  private final Map<String, BitSet> written = new HashMap<>();

  /** Takes all that the table should hold, in order of time, and deletes all else from it. */
  public BlockTable(RunDirectory run, Table<?> table, List<ChunkOutput> outputs) {
    this.run = run;
    this.table = table.name();
    outputs.stream()
        .collect(Collectors.groupingBy(output -> blockOf(output.chunk())))
        .forEach((block, own) -> blocks.put(block, BlockMerge.of(run, this.table, block, own)));
    Parallel.map(List.copyOf(run.list(this.table)), this::sortOut)
        .forEach(block -> block.ifPresent(merged::add));
    Map<String, BlockMerge> unfinished =
        unfinished().collect(Collectors.toMap(block -> "" + block.start(), block -> block));
    List<BlockMerge> begun =
        run.keepOnly(partsFolder(this.table), unfinished.keySet()).stream()
            .map(unfinished::get)
            .toList();
    Parallel.map(begun, BlockMerge::takeStock).forEach(written::putAll);
  }

  /** Returns the block of a file that is up to date. Any other file leaves the table's folder. */
  private Optional<Long> sortOut(String name) {
    BlockMerge block =
        name.matches("\\d{1,18}-\\w+\\.parquet")
            ? blocks.get(Long.valueOf(name.substring(0, name.indexOf('-'))))
            : null;
    if (block != null && block.file().name().equals(name)) {
      return Optional.of(block.start());
    }
    if (block != null && block.wantsPartOf(table + "/" + name)) {
      run.move(table + "/" + name, block.folder() + "/" + EARLIER + name);
    } else {
      run.delete(table + "/" + name);
    }
    return Optional.empty();
  }

  /** Returns the first GPS second of a chunk's block. */
  public static long blockOf(long chunk) {
    return chunk - Math.floorMod(chunk, BLOCK_SECONDS);
  }

  /** Returns the parts of an output that tasks have yet to write. */
  public IntStream missingParts(ChunkOutput output) {
    if (merged.contains(blockOf(output.chunk()))) {
      return IntStream.empty();
    }
    BitSet present = written.getOrDefault(output.name(), new BitSet());
    return IntStream.range(0, output.parts()).filter(part -> !present.get(part));
  }

  public boolean lacks(ChunkOutput output) {
    return missingParts(output).findAny().isPresent();
  }

  /** Returns the file in which a chunk's rows are, once the table is merged. */
  public BlockFile fileOf(long chunk) {
    return Objects.requireNonNull(blocks.get(blockOf(chunk))).file();
  }

  /** Returns a fingerprint of the whole table. */
  public String fingerprint() {
    return Fingerprint.of(blocks.values().stream().map(block -> block.file().name()).toList());
  }

  /** Finishes tables all of whose parts are written. */
  public static void merge(Tasks runner, BlockTable... tables) {
    runner.runInBatches(
        "merge",
        Stream.of(tables).flatMap(BlockTable::unfinished).toList(),
        MERGES_PER_TASK,
        BlockMerge::write);
    for (BlockTable table : tables) {
      table.run.delete(partsFolder(table.table));
      table.merged.addAll(table.blocks.keySet());
      table.written.clear();
    }
  }

  /** Merges only some blocks, all of whose parts are written. */
  public void mergeBlocks(Tasks runner, Set<Long> starts) {
    runner.runInBatches(
        "merge",
        unfinished().filter(block -> starts.contains(block.start())).toList(),
        MERGES_PER_TASK,
        BlockMerge::write);
    merged.addAll(starts);
  }

  static String partPath(String table, ChunkOutput output, int part) {
    return partsFolder(table)
        + "/"
        + blockOf(output.chunk())
        + "/"
        + output.partName(part)
        + PARQUET;
  }

  static String partsFolder(String table) {
    return "work/parts/" + table.replaceFirst("^work/", "");
  }

  private Stream<BlockMerge> unfinished() {
    return blocks.values().stream().filter(block -> !merged.contains(block.start()));
  }

  /** The task that makes one block's file. It may run twice, or be stopped at any moment. */
  private record BlockMerge(BlockFile file, long start, List<ChunkOutput> outputs)
      implements Serializable {

    static BlockMerge of(RunDirectory run, String table, long start, List<ChunkOutput> outputs) {
      var file = new BlockFile(run, table, start + "-" + Fingerprint.of(outputs) + PARQUET);
      return new BlockMerge(file, start, outputs);
    }

    String folder() {
      return partsFolder(file.table()) + "/" + start;
    }

    Stream<String> partNames() {
      return outputs.stream().flatMap(o -> IntStream.range(0, o.parts()).mapToObj(o::partName));
    }

    boolean wantsPartOf(String path) {
      return partNames().anyMatch(ParquetMerge.partsIn(file.run(), path)::contains);
    }

    /** Returns for each part that is in the block's folder the name of a file that holds it. */
    Map<String, String> sources() {
      var sources = new HashMap<String, String>();
      for (String name : file.run().list(folder())) {
        if (name.startsWith(EARLIER)) {
          ParquetMerge.partsIn(file.run(), folder() + "/" + name)
              .forEach(part -> sources.putIfAbsent(part, name));
        } else if (name.endsWith(PARQUET)) {
          sources.put(name.substring(0, name.length() - PARQUET.length()), name);
        }
      }
      return sources;
    }

    /** Returns by output the parts that are there, and deletes the folder's other files. */
    Map<String, BitSet> takeStock() {
      Map<String, String> sources = sources();
      var written = new HashMap<String, BitSet>();
      var used = new HashSet<String>();
      for (ChunkOutput output : outputs) {
        for (int part = 0; part < output.parts(); part++) {
          String source = sources.get(output.partName(part));
          if (source != null) {
            written.computeIfAbsent(output.name(), name -> new BitSet()).set(part);
            used.add(source);
          }
        }
      }
      file.run().keepOnly(folder(), used);
      return written;
    }

    boolean write() {
      RunDirectory run = file.run();
      String target = file.table() + "/" + file.name();
      if (!run.exists(target)) {
        Map<String, String> sources = sources();
        var paths = new LinkedHashMap<String, String>();
        partNames()
            .forEach(
                part ->
                    paths.put(part, folder() + "/" + sources.getOrDefault(part, part + PARQUET)));
        run.write(target, out -> ParquetMerge.write(run, paths, out));
      }
      run.delete(folder());
      return true;
    }
  }
}
