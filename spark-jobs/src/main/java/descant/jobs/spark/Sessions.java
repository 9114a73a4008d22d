package descant.jobs.spark;

import descant.conditioning.error.InputException;
import descant.jobs.storage.Hadoop;
import java.nio.file.Path;
import java.util.Map;
import org.apache.logging.log4j.LogManager;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Starts Spark. What spark-submit was told takes precedence, unless it would break a result. */
public final class Sessions {

  private static final String LOCAL = "local(\\[.*)?";
  private static final String EXECUTOR_OPTIONS = "spark.executor.extraJavaOptions";
  private static final String VECTOR_API =
      "--add-modules=jdk.incubator.vector -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0";

  /** These hold whatever a site's defaults say. */
  private static final Map<String, String> REQUIRED =
      Map.of(
          // Spark's Kryo 4 cannot rebuild records. Tables are shuffled without either serializer.
          "spark.serializer", "org.apache.spark.serializer.JavaSerializer",
          "spark.kryo.registrationRequired", "false",
          // A table with a file left out would give wrong false-alarm rates.
          "spark.sql.files.ignoreCorruptFiles", "false",
          "spark.sql.files.ignoreMissingFiles", "false",
          // Version 2 shows the files of a task attempt that dies as it commits.
          "spark.hadoop.mapreduce.fileoutputcommitter.algorithm.version", "1",
          // The other choice, Hive, leaves a database in the working directory.
          "spark.sql.catalogImplementation", "in-memory");

  private static final Map<String, String> DEFAULTS =
      Map.of(
          "spark.app.name", "descant",
          "spark.ui.showConsoleProgress", "false",
          "spark.sql.session.timeZone", "UTC",
          "spark.sql.parquet.compression.codec", "zstd");

  private static final Map<String, String> LOCAL_DEFAULTS =
      Map.of(
          "spark.ui.enabled",
          "false",
          // With no page to show them, records of past jobs would only fill a live search's heap.
          "spark.ui.retainedJobs",
          "20",
          "spark.ui.retainedStages",
          "20",
          "spark.sql.ui.retainedExecutions",
          "20",
          "spark.driver.host",
          "127.0.0.1",
          "spark.driver.bindAddress",
          "127.0.0.1",
          // A laptop that sleeps for two minutes would otherwise lose its only executor.
          "spark.network.timeout",
          "20d",
          "spark.sql.artifact.isolation.enabled",
          "false");

  private Sessions() {}

  /**
   * Starts a session, or returns the one that is running.
   *
   * @param master Spark's master URL; if null, that of spark-submit or else all local cores
   * @param logFile receives Spark's warnings
   */
  public static SparkSession start(@Nullable String master, Path logFile) {
    SparkLog.toFile(logFile);
    return start(master);
  }

  static SparkSession start(@Nullable String master) {
    var conf = new SparkConf();
    if (master != null) {
      checkMaster(master);
      conf.setMaster(master);
    }
    conf.setIfMissing("spark.master", "local[*]");
    DEFAULTS.forEach(conf::setIfMissing);
    REQUIRED.forEach((key, value) -> require(conf, key, value));
    // A JVM refuses two collectors, so ours goes only where the user has given no options.
    conf.set(EXECUTOR_OPTIONS, VECTOR_API + " " + conf.get(EXECUTOR_OPTIONS, "-XX:+UseParallelGC"));
    boolean local = conf.get("spark.master").matches(LOCAL);
    (local ? LOCAL_DEFAULTS : Hadoop.siteSettingsForSpark()).forEach(conf::setIfMissing);
    // Without "spark.hadoop." they hold for tables alone. Setting them in the session would start
    // its SQL parser.
    Hadoop.NO_CHECKSUM_FILES.forEach(conf::set);
    return SparkSession.builder().config(conf).getOrCreate();
  }

  private static void require(SparkConf conf, String key, String value) {
    if (!conf.get(key, value).equals(value)) {
      LogManager.getLogger(Sessions.class)
          .warn("Descant needs {}={}, in place of {}", key, value, conf.get(key));
    }
    conf.set(key, value);
  }

  /** Tells whether a master, or else spark-submit's, has executors on other machines. */
  public static boolean isCluster(@Nullable String master) {
    return !(master == null ? System.getProperty("spark.master", "local") : master).matches(LOCAL);
  }

  /** Starts a session for work that comes before a run has its log, with errors on the console. */
  public static SparkSession startEarly(@Nullable String master) {
    SparkLog.toConsole();
    return start(master);
  }

  /** Fails, as the user's mistake, if a master is given that cannot be one. */
  public static void checkMaster(@Nullable String master) {
    if (master != null
        && !master.matches(
            "local(\\[(\\*|[1-9]\\d*)(,\\d+)?])?|local-cluster.*|yarn|(spark|k8s)://.+")) {
      throw new InputException(
          "--master " + master,
          "is not a Spark master",
          "Give local[*], local[N], spark://HOST:PORT, yarn or k8s://URL.");
    }
    if (master != null && !master.equals("yarn") && Submission.isYarnDriver()) {
      throw new InputException(
          "--master " + master, "contradicts spark-submit's --master yarn", "Leave it out.");
    }
  }
}
