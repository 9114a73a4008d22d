package descant.ranking.spark;

import static org.assertj.core.api.Assertions.assertThat;

import descant.coherent.followup.DetectorNetwork;
import descant.coherent.followup.FollowUpPair;
import descant.coherent.followup.FollowUpSettings;
import descant.coherent.followup.PlainPairs;
import descant.coherent.geometry.Sites;
import descant.coherent.slides.Slides;
import descant.filtering.triggers.ChunkFilter;
import descant.ranking.testing.LocalSpark;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

class CoincidencesTest {
  private static final List<String> DETECTORS = List.of("H1", "L1", "V1");
  private static final DetectorNetwork NETWORK =
      new DetectorNetwork(DETECTORS.stream().map(Sites.standard()::get).toList(), List.of(), 0.015);
  private static final double MIN_PRE_STAT = 22;
  private static final long START = 1_126_259_446L;

  private static final FollowUpSettings SETTINGS =
      new FollowUpSettings(new ChunkFilter(10, true), MIN_PRE_STAT, 4, 7, true, 0.06);

  @Test
  void plainPairsAreThoseOfTheJoinInItsOrderAlsoWhereSlidesSkipFaintOnes() {
    var slides = new Slides(START, 40, Slides.maxCount(40, 3), 5);
    var random = new Random(2);
    var rows = new ArrayList<Row>();
    var lone = new ArrayList<FollowUpPair>();
    for (int i = 0; i < 900; i++) {
      var one =
          FollowUpPair.lone(
              random.nextInt(3),
              random.nextInt(3),
              START + 40 * random.nextDouble(),
              4f + 2 * random.nextInt(9));
      lone.add(one);
      rows.add(
          RowFactory.create(
              START,
              DETECTORS.get(one.detector1()),
              one.template(),
              one.time1(),
              one.stat1(),
              -1f - one.template()));
    }
    SparkSession spark = LocalSpark.session();
    JavaRDD<ChunkTriggers> chunk =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(List.<List<Row>>of(rows), 1)
            .map(CoincidencesTest::gather);
    List<FollowUpPair> joined =
        Coincidences.find(spark, chunk, List.of(slides), NETWORK, SETTINGS).collectAsList().stream()
            .map(
                r ->
                    new FollowUpPair(
                        r.getInt(1),
                        r.getInt(2),
                        DETECTORS.indexOf(r.getString(3)),
                        r.getDouble(4),
                        r.getFloat(5),
                        DETECTORS.indexOf(r.getString(6)),
                        r.getDouble(7),
                        r.getFloat(8)))
            .toList();

    var plain = new PlainPairs(NETWORK, SETTINGS);
    assertThat(plain.of(lone, slides, template -> -1.0 - template))
        .hasSizeGreaterThan(1000)
        .isEqualTo(joined);
    assertThat(plain.of(lone, new Slides(START, 40, slides.count()), template -> -1.0 - template))
        .hasSizeGreaterThan(joined.size());
  }

  @Test
  void theJoinFindsWhatTryingEverySlideFinds() {
    var slides =
        List.of(new Slides(START, 12, Slides.maxCount(12, 3)), new Slides(START + 12, 7.3, 11));
    var random = new Random(1);
    var triggers = new ArrayList<List<Row>>();
    var expected = new ArrayList<Row>();
    for (Slides chunk : slides) {
      var own = new ArrayList<Row>();
      for (int i = 0; i < 400; i++) {
        int template = random.nextInt(3);
        own.add(
            RowFactory.create(
                chunk.chunk(),
                DETECTORS.get(random.nextInt(3)),
                template,
                chunk.chunk() + random.nextDouble() * chunk.lengthSeconds(),
                10f + random.nextInt(5),
                -1f - template));
      }
      own.forEach(a -> own.forEach(b -> expected.addAll(bruteForce(chunk, a, b))));
      triggers.add(own);
    }
    SparkSession spark = LocalSpark.session();
    JavaRDD<ChunkTriggers> chunks =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(triggers, 1)
            .map(CoincidencesTest::gather);

    Dataset<Row> pairs = Coincidences.find(spark, chunks, slides, NETWORK, SETTINGS);
    List<Row> found = pairs.collectAsList();

    assertThat(pairs.queryExecution().executedPlan().toString()).doesNotContain("Exchange");
    assertThat(found.stream().map(row -> row.getLong(0)).toList()).isSorted();
    assertThat(expected).hasSizeGreaterThan(2000);
    assertThat(found.stream().map(Row::toString).sorted().toList())
        .isEqualTo(expected.stream().map(Row::toString).sorted().toList());
  }

  private static ChunkTriggers gather(List<Row> rows) {
    var chunk = new ChunkTriggers(rows.get(0).getLong(0));
    for (Row row : rows) {
      int detector = DETECTORS.indexOf(row.getString(1));
      chunk.add(row.getInt(2), row.getFloat(5), detector, row.getDouble(3), row.getFloat(4));
    }
    return chunk;
  }

  private static List<Row> bruteForce(Slides slides, Row a, Row b) {
    int k1 = DETECTORS.indexOf(a.getString(1));
    int k2 = DETECTORS.indexOf(b.getString(1));
    double pre = (double) a.getFloat(4) + b.getFloat(4) + a.getFloat(5);
    var pairs = new ArrayList<Row>();
    if (k1 < k2 && a.getInt(2) == b.getInt(2) && pre >= MIN_PRE_STAT) {
      for (int n = 0; n <= slides.count(); n++) {
        double gap = slides.slid(k1, n, a.getDouble(3)) - slides.slid(k2, n, b.getDouble(3));
        if (Math.abs(gap) <= NETWORK.windowSeconds(k1, k2)) {
          pairs.add(
              RowFactory.create(
                  a.get(0), n, a.get(2), a.get(1), a.get(3), a.get(4), b.get(1), b.get(3), b.get(4),
                  pre));
        }
      }
    }
    return pairs;
  }
}
