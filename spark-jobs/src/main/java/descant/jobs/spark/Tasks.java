package descant.jobs.spark;

import java.io.PrintWriter;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.LongAccumulator;

/** Runs one Spark task for each item, and says how far they are and how long is left. */
public record Tasks(SparkSession spark, PrintWriter progress) {
  private static final int REPORT_SECONDS = 10;

  /** Tasks take several items only as far as this many are left, to keep a cluster busy. */
  private static final int FEWEST_TASKS = 2000;

  public JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(spark.sparkContext());
  }

  /** Returns how many of so many items to give each task: at most a number, and at least one. */
  public static int itemsPerTask(long items, int most) {
    return (int) Math.max(1, Math.min(most, items / FEWEST_TASKS));
  }

  /** Gathers the items of each chunk or block, given its GPS second, in order of time. */
  public static <T> List<List<T>> grouped(List<T> items, ToLongFunction<T> start) {
    return List.copyOf(
        items.stream()
            .collect(Collectors.groupingBy(start::applyAsLong, TreeMap::new, Collectors.toList()))
            .values());
  }

  public <T, R> List<R> run(String stage, List<T> items, Function<T, R> work) {
    return runInBatches(stage, items, 1, work);
  }

  /** Runs items that are too quick for a task each, if there are many; results are in order. */
  public <T, R> List<R> runInBatches(
      String stage, List<T> items, int mostPerTask, Function<T, R> work) {
    int tasks = items.size() / itemsPerTask(items.size(), mostPerTask);
    return items.isEmpty()
        ? List.of()
        : run(stage, context().parallelize(items, tasks), items.size(), work);
  }

  public <T, R> List<R> run(String stage, JavaRDD<T> items, int count, Function<T, R> work) {
    LongAccumulator done = spark.sparkContext().longAccumulator();
    long start = System.nanoTime();
    JavaFutureAction<List<R>> job =
        items
            .map(
                item -> {
                  R result = work.call(item);
                  done.add(1);
                  return result;
                })
            .collectAsync();
    while (true) {
      try {
        return job.get(REPORT_SECONDS, TimeUnit.SECONDS);
      } catch (TimeoutException e) {
        if (hasNoExecutor()) {
          progress.printf(
              "%s: waiting for an executor; the cluster is busy, or no machine has"
                  + " spark.executor.cores and spark.executor.memory to give%n",
              stage);
          continue;
        }
        long finished = Math.min(done.sum(), count);
        double left = (System.nanoTime() - start) / 1e9 * (count - finished) / finished;
        progress.printf(
            "%s: %d of %d tasks%s%n",
            stage, finished, count, finished > 0 ? ", about " + duration(left) + " left" : "");
      } catch (ExecutionException e) {
        throw new IllegalStateException("the " + stage + " stage failed", e);
      } catch (InterruptedException e) {
        job.cancel(true);
        Thread.currentThread().interrupt();
        throw new IllegalStateException("the " + stage + " stage was interrupted", e);
      }
    }
  }

  /** Spark lists the driver among the executors. */
  private boolean hasNoExecutor() {
    return !context().isLocal() && spark.sparkContext().getExecutorMemoryStatus().size() < 2;
  }

  private static String duration(double seconds) {
    if (seconds < 100) {
      return "%.0f s".formatted(seconds);
    }
    return seconds < 6000 ? "%.0f min".formatted(seconds / 60) : "%.1f h".formatted(seconds / 3600);
  }
}
