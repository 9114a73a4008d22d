package descant.jobs.run;

import descant.conditioning.threads.Parallel;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Saves a long run from a search that is given only some of its strain, such as the newest day. A
 * run's tables hold just the time of its last search, so the other blocks wait in a folder until
 * their strain is given again. Their names say what they were made from, as ever.
 */
public final class SetAside {
  private static final String FOLDER = "work/aside";

  /** Fewer blocks are less than a day of strain, and are simply deleted. */
  private static final int LEAST_BLOCKS = 10;

  private static final List<String> TABLES =
      List.of(
          Tables.SEGMENTS.name(),
          Tables.PSDS.name(),
          Tables.HOLES.name(),
          Tables.TRIGGERS,
          Tables.COINCIDENCES.name(),
          RankTables.SCORES,
          FollowUpTables.LEADERS.name(),
          FollowUpTables.GLITCHES.name());

  /** Each holds a file or a folder for each block. */
  private static final List<String> BLOCK_FOLDERS =
      Stream.concat(
              Stream.of(WhitenedFiles.FOLDER),
              TABLES.stream().flatMap(table -> Stream.of(table, BlockTable.partsFolder(table))))
          .toList();

  private SetAside() {}

  /** Brings back the blocks that a search wants, and sets aside the others if they are many. */
  public static void allBut(RunDirectory run, Set<Long> wanted, Consumer<String> notes) {
    if (!run.exists(FOLDER) && unwanted(run, "", wanted) < LEAST_BLOCKS) {
      return;
    }
    for (String folder : BLOCK_FOLDERS) {
      String aside = FOLDER + "/" + folder;
      move(run, stored(run, aside, wanted, true), aside, folder);
      move(run, stored(run, folder, wanted, false), folder, aside);
    }
    long waiting = unwanted(run, FOLDER + "/", wanted);
    if (waiting == 0) {
      run.delete(FOLDER);
    } else {
      notes.accept(
          ("the results leave out up to %.1f days that were searched here before, since their strain"
                  + " is not given now. Give all the strain to have them back at little cost, or"
                  + " delete %s/%s to free their disk")
              .formatted(waiting * (BlockTable.BLOCK_SECONDS / 86_400.0), run.location(), FOLDER));
    }
  }

  /** Counts the blocks that are not wanted, of which any folder below a prefix holds something. */
  private static long unwanted(RunDirectory run, String prefix, Set<Long> wanted) {
    return BLOCK_FOLDERS.stream()
        .flatMap(folder -> stored(run, prefix + folder, wanted, false).stream())
        .map(WhitenedFiles::startOf)
        .distinct()
        .count();
  }

  /** Returns the names in a folder of the blocks that are wanted, or of those that are not. */
  private static List<String> stored(
      RunDirectory run, String folder, Set<Long> wanted, boolean isWanted) {
    return run.list(folder).stream()
        .filter(name -> name.matches("\\d{1,18}(-\\w+\\.parquet)?"))
        .filter(name -> wanted.contains(WhitenedFiles.startOf(name)) == isWanted)
        .toList();
  }

  private static void move(RunDirectory run, List<String> names, String from, String to) {
    Parallel.map(
        names,
        name -> {
          run.move(from + "/" + name, to + "/" + name);
          return name;
        });
  }
}
