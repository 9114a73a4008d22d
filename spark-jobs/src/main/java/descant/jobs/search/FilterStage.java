package descant.jobs.search;

import descant.bank.templates.Bank;
import descant.bank.templates.SubbankGroups;
import descant.filtering.kernel.Kernel;
import descant.filtering.subbank.FilterInput;
import descant.filtering.subbank.SubbankModel;
import descant.filtering.triggers.ChunkFilter;
import descant.filtering.triggers.Trigger;
import descant.jobs.run.BlockTable;
import descant.jobs.run.ChunkOutput;
import descant.jobs.run.Fingerprint;
import descant.jobs.run.RunDirectory;
import descant.jobs.run.Tables;
import descant.jobs.spark.Tasks;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Filters each detector's part of each chunk with each group of subbanks, into the triggers. A
 * group is always filtered and written by itself, so that its triggers do not depend on how many
 * groups a task takes.
 */
final class FilterStage {
  /** So many groups of a whole chunk take a core some tens of seconds. */
  private static final int MOST_GROUPS_PER_TASK = 24;

  /** Each group of each part writes a file, and they are merged after about so many. */
  private static final int FILES_PER_WAVE = 60_000;

  private static final String KERNEL_FILE = "work/kernel.txt";

  private final List<List<Integer>> groups;
  private final ChunkFilter filter;

  /** The table, and the name of the slowest kernel that any task used. */
  record StoredTriggers(BlockTable triggers, String kernel) {}

  private record FilterTask(DetectorChunk part, ChunkOutput output, int[] groups)
      implements Serializable {}

  FilterStage(Bank bank, ChunkFilter filter) {
    groups = SubbankGroups.of(bank);
    this.filter = filter;
  }

  /** Returns how many tasks a new search has. */
  long taskCount(List<DetectorChunk> parts) {
    long count = 0;
    for (List<DetectorChunk> wave : waves(parts, DetectorChunk::block, groups.size())) {
      int each = groupsPerTask((long) wave.size() * groups.size());
      count += (long) wave.size() * ((groups.size() + each - 1) / each);
    }
    return count;
  }

  /** Runs the missing tasks. */
  StoredTriggers run(Tasks runner, RunDirectory run, SharedBank bank, List<DetectorChunk> parts) {
    String common = Fingerprint.of(groups, filter);
    List<ChunkOutput> outputs = parts.stream().map(p -> p.output(common, groups.size())).toList();
    var table = new BlockTable(run, Tables.triggers(bank.bank()), outputs);
    var work = new FilterWork(run, bank, filter);
    List<FilterTask> missing =
        IntStream.range(0, parts.size())
            .mapToObj(
                p ->
                    new FilterTask(
                        parts.get(p), outputs.get(p), table.missingParts(outputs.get(p)).toArray()))
            .filter(task -> task.groups().length > 0)
            .toList();
    List<List<FilterTask>> waves = waves(missing, task -> task.part().block(), groups.size());
    boolean scalar = false;
    for (int i = 0; i < waves.size(); i++) {
      String stage =
          waves.size() == 1 ? "filter" : "filter, wave " + (i + 1) + " of " + waves.size();
      scalar |= runner.run(stage, split(waves.get(i)), work::filter).contains("scalar");
      run.writeText(KERNEL_FILE, scalar ? "scalar" : "vector");
      table.mergeBlocks(
          runner,
          waves.get(i).stream().map(task -> task.part().block()).collect(Collectors.toSet()));
    }
    BlockTable.merge(runner, table);
    return new StoredTriggers(
        table, run.readText(KERNEL_FILE).orElseGet(() -> Kernel.best().name()));
  }

  /** Parts some work into waves of whole blocks, all of about one size. */
  static <T> List<List<T>> waves(List<T> items, ToLongFunction<T> block, int filesEach) {
    List<List<T>> blocks = Tasks.grouped(items, block);
    long files = (long) items.size() * filesEach;
    int count = (int) Math.min(blocks.size(), (files + FILES_PER_WAVE - 1) / FILES_PER_WAVE);
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                blocks.subList(i * blocks.size() / count, (i + 1) * blocks.size() / count).stream()
                    .flatMap(List::stream)
                    .toList())
        .toList();
  }

  private static List<FilterTask> split(List<FilterTask> wave) {
    int each = groupsPerTask(wave.stream().mapToLong(task -> task.groups().length).sum());
    var tasks = new ArrayList<FilterTask>();
    for (FilterTask whole : wave) {
      int[] missing = whole.groups();
      for (int from = 0; from < missing.length; from += each) {
        int[] own = Arrays.copyOfRange(missing, from, Math.min(from + each, missing.length));
        tasks.add(new FilterTask(whole.part(), whole.output(), own));
      }
    }
    // An executor then meets the same subbanks many times in a row, and need not keep the others.
    tasks.sort(Comparator.comparingInt(task -> task.groups()[0]));
    return tasks;
  }

  private static int groupsPerTask(long groupsInAll) {
    return Tasks.itemsPerTask(groupsInAll, MOST_GROUPS_PER_TASK);
  }

  private record FilterWork(RunDirectory run, SharedBank bank, ChunkFilter filter)
      implements Serializable {

    String filter(FilterTask task) {
      Kernel kernel = Kernel.best();
      DetectorChunk part = task.part();
      var input = new FilterInput(part.strain(run), part.chunk().owned());
      List<List<Integer>> groups = SubbankGroups.of(bank.bank());
      for (int group : task.groups()) {
        List<SubbankModel> models = groups.get(group).stream().map(bank::model).toList();
        List<Trigger> triggers = filter.triggers(input, part.chunk().owned(), models, kernel);
        Tables.triggers(bank.bank()).writePart(run, task.output(), group, part.rows(triggers));
      }
      return kernel.name();
    }
  }
}
