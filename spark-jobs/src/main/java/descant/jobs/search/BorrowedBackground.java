package descant.jobs.search;

import descant.conditioning.error.InputException;
import descant.jobs.run.RunConf;
import descant.jobs.run.RunDirectory;
import descant.jobs.run.RunSummary;
import descant.jobs.search.RankSummary.NoiseChange;
import descant.jobs.settings.Settings;
import descant.jobs.storage.Sources;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What --background-from needs: the same statistic and settings, on like strain. */
public final class BorrowedBackground {
  /** Under the new run, where an older run is searched again. */
  private static final String FOLDER = RunDirectory.INPUT_FOLDER + "/background";

  /** The options that a run's run.conf replaces, or that do not shape its background. */
  private static final Set<String> NOT_REPEATED =
      Set.of("conf", "set", "out", "events", "master", "background-from");

  /** A detector's range may differ from the lender's by this factor without a warning. */
  private static final double LIKE_RANGES = 1.15;

  /** The same where nothing divides the level out, so that it multiplies every SNR. */
  private static final double LIKE_UNLEVELLED_RANGES = 1.01;

  private BorrowedBackground() {}

  /**
   * Returns the lender if it has today's statistic. If not, its strain is searched again under the
   * borrower, with the borrower's settings, and that run is returned. The lender is never changed.
   *
   * @param options those that the borrower was given, by name
   * @param search runs `descant` with some arguments and returns its exit code; null in a dry run,
   *     which then gets no lender
   */
  public static Optional<RunDirectory> upToDate(
      RunDirectory lender,
      RunDirectory borrower,
      Settings settings,
      Set<String> options,
      Consumer<String> notes,
      @Nullable ToIntFunction<List<String>> search) {
    if (lender.equals(borrower)) {
      throw refusal(lender, "is also this run's --out", "Give the new run a directory of its own.");
    }
    if (!RankingRecord.hasOtherStatistic(lender)) {
      return Optional.of(lender);
    }
    requireLikePsd(lender, new RunConf(lender), options);
    notes.accept(
        lender.location()
            + " was ranked by another version of the statistic, so its strain is searched again,"
            + " with this run's settings");
    if (search == null) {
      return Optional.empty();
    }
    RunConf.requireUsable(borrower);
    RunDirectory renewed = RunDirectory.at(borrower.location() + "/" + FOLDER);
    if (search.applyAsInt(arguments(lender, settings, renewed.location())) != 0) {
      throw refusal(
          lender,
          "was ranked by another version of the statistic, and cannot be searched again as it was",
          renewal(lender, settings));
    }
    return Optional.of(renewed);
  }

  /** Refuses a lender without today's statistic, for a borrower that cannot wait for a search. */
  public static void requireUpToDate(RunDirectory lender, Settings settings) {
    if (RankingRecord.hasOtherStatistic(lender)) {
      throw refusal(
          lender, "was ranked by another version of the statistic", renewal(lender, settings));
    }
  }

  private static String renewal(RunDirectory lender, Settings settings) {
    return "Run this with the present paths of its inputs, and borrow from NEW: descant "
        + arguments(lender, settings, "NEW").stream()
            .map(BorrowedBackground::quoted)
            .collect(Collectors.joining(" "));
  }

  /** Refuses a lender whose background other settings shaped, and notes smaller differences. */
  public static void check(
      RunDirectory lender,
      Settings settings,
      List<String> detectors,
      Set<String> options,
      Consumer<String> notes) {
    RunSummary.read(lender); // Without it, run.conf may be that of a search that never ended.
    var conf = new RunConf(lender);
    List<String> differences = BackgroundSettings.differences(conf.settings(), settings, detectors);
    if (!differences.isEmpty()) {
      throw refusal(
          lender,
          String.join("; ", differences),
          "Use the same settings in both runs, as with --conf " + lender.location() + "/run.conf.");
    }
    requireLikePsd(lender, conf, options);
    var unlike = new ArrayList<>(BackgroundSettings.NAMED_TIMES);
    unlike.removeIf(key -> settings.texts(key).equals(conf.settings().texts(key)));
    if (conf.options().containsKey("vetoes") != options.contains("vetoes")) {
      unlike.add("--vetoes");
    }
    if (conf.options().containsKey("injections")) {
      notes.accept(doubt(lender, "it was made with --injections"));
    }
    if (RunSummary.warnings(lender).contains(RankSummary.THIN_WARNING)) {
      notes.accept("--background-from " + lender.location() + ": " + RankSummary.THIN_WARNING);
    }
    if (!unlike.isEmpty()) {
      notes.accept(doubt(lender, "the runs differ in " + String.join(" and ", unlike)));
    }
  }

  /** Notes each detector whose noise is not like the lender's. */
  public static void compare(
      RunDirectory lender,
      NoiseChange change,
      Settings settings,
      boolean givenPsds,
      Consumer<String> notes) {
    boolean levelled = !givenPsds || settings.flag("filter.correct-drift");
    double limit = levelled ? LIKE_RANGES : LIKE_UNLEVELLED_RANGES;
    change
        .rangeRatios()
        .forEach(
            (detector, ratio) -> {
              if (Math.max(ratio, 1 / ratio) > limit) {
                String reason =
                    "%s's range here is %.3g times that there".formatted(detector, ratio);
                notes.accept(doubt(lender, reason));
              }
            });
  }

  public static void noteGlitches(
      RunDirectory lender, List<String> glitchier, Consumer<String> notes) {
    glitchier.forEach(
        name -> notes.accept(doubt(lender, name + " has far more glitches here than there")));
  }

  /** An estimated spectrum errs in a way that a given one does not, and the reverse. */
  private static void requireLikePsd(RunDirectory lender, RunConf conf, Set<String> options) {
    boolean given = conf.options().containsKey("psd");
    if (given != options.contains("psd")) {
      throw refusal(
          lender,
          "was searched %s --psd, unlike this run".formatted(given ? "with" : "without"),
          "Give --psd in both runs, or in neither.");
    }
  }

  private static String doubt(RunDirectory lender, String reason) {
    return "the background of " + lender.location() + " may not hold for this run: " + reason;
  }

  private static InputException refusal(RunDirectory lender, String problem, String remedy) {
    return new InputException("--background-from " + lender.location(), problem, remedy);
  }

  private static List<String> arguments(RunDirectory lender, Settings settings, String out) {
    var conf = new RunConf(lender);
    var arguments =
        new ArrayList<>(List.of("search", "--conf", lender.location() + "/run.conf", "--out", out));
    BackgroundSettings.overrides(conf.settings(), settings)
        .forEach(override -> arguments.addAll(List.of("--set", override)));
    conf.options()
        .forEach(
            (option, values) -> {
              if (!NOT_REPEATED.contains(option)) {
                located(option, conf)
                    .forEach(value -> arguments.addAll(List.of("--" + option, value)));
              }
            });
    return arguments;
  }

  private static List<String> located(String option, RunConf conf) {
    return conf.options().getOrDefault(option, List.of()).stream()
        .map(value -> located(option, value, conf.directory()))
        .toList();
  }

  /** Makes a value absolute if it is a relative path, alone or after a detector's name. */
  private static String located(String option, String value, Path directory) {
    String path = value.replaceFirst("^[A-Z]\\d:", "");
    boolean relative =
        !Sources.isUri(path) && (option.equals("strain") || Files.exists(directory.resolve(path)));
    return relative
        ? value.substring(0, value.length() - path.length()) + directory.resolve(path).normalize()
        : value;
  }

  private static String quoted(String argument) {
    return argument.matches("[\\w./:=,+@-]+")
        ? argument
        : "'" + argument.replace("'", "'\\''") + "'";
  }
}
