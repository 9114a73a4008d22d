package descant.coherent.slides;

import static org.assertj.core.api.Assertions.assertThat;

import descant.conditioning.chunks.Chunk;
import descant.conditioning.time.GpsTime;
import descant.conditioning.time.Segment;
import descant.conditioning.time.SegmentList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SlidePlanTest {
  private static final long START = 1_240_000_000;
  private static final int CHUNK_SECONDS = 900;
  private static final int DAY_SECONDS = 86_400;
  private static final int YEARS = 100;

  @Test
  void aGrowingRunSeldomChangesItsSlidesAndAlwaysHasTheBackgroundAskedFor() {
    int[] counts = IntStream.rangeClosed(30, 60).map(SlidePlanTest::slides).toArray();
    assertThat(IntStream.of(counts).distinct()).hasSize(2);
    for (int i = 0; i < counts.length; i++) {
      double years = counts[i] * (30.0 + i) * DAY_SECONDS / GpsTime.SECONDS_PER_YEAR;
      assertThat(years).isBetween(1.0 * YEARS, 2.0 * YEARS);
    }
  }

  private static int slides(int days) {
    var all = SegmentList.of(Segment.ofSeconds(START, START + (long) days * DAY_SECONDS));
    return new SlidePlan(YEARS, 100)
        .slides(
            Chunk.cut(List.of(all), CHUNK_SECONDS, 48),
            List.of("H1", "L1"),
            start -> {
              var own = SegmentList.of(Segment.ofSeconds(start, start + CHUNK_SECONDS));
              return Map.of("H1", own, "L1", own);
            })
        .get(0)
        .count();
  }
}
