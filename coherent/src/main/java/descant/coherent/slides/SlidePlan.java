package descant.coherent.slides;

import descant.conditioning.chunks.Chunk;
import descant.conditioning.time.GpsTime;
import descant.conditioning.time.SegmentList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * How much background to make.
 *
 * @param backgroundYears the background to collect, as far as the data allow
 * @param minSlides the least number of slides, however long the run; they follow every event
 */
public record SlidePlan(double backgroundYears, int minSlides) {
  public static final SlidePlan ZERO_LAG_ONLY = new SlidePlan(0, 0);

  private static final double DAY_SECONDS = 86_400;

  /**
   * A short run follows every event in more slides, as so much background costs next to nothing.
   */
  private static final double COMPLETE_SECONDS = 10 * DAY_SECONDS;

  /** Returns each chunk's slides, given the valid time in a chunk by detector. */
  public List<Slides> slides(
      List<Chunk> chunks,
      List<String> detectors,
      Function<Long, Map<String, SegmentList>> validIn) {
    double live = 0;
    for (Chunk chunk : chunks) {
      var zeroLag = new Slides(chunk.start(), chunk.owned().seconds(), 0);
      live +=
          LiveTimes.of(zeroLag, detectors, validIn.apply(chunk.start())).network().zeroLagSeconds();
    }
    int wanted =
        Math.max(minSlides, (int) Math.ceil(backgroundYears * GpsTime.SECONDS_PER_YEAR / live));
    if (live > DAY_SECONDS && wanted > minSlides && wanted < 1 << 30) {
      // The count then seldom changes as days are added, which would have every chunk scored again.
      wanted = Integer.highestOneBit(2 * wanted - 1);
    }
    int complete = Math.max(minSlides, (int) (COMPLETE_SECONDS / live));
    var slides = new ArrayList<Slides>();
    for (Chunk chunk : chunks) {
      double length = chunk.owned().seconds();
      int count = live == 0 ? 0 : Math.min(wanted, Slides.maxCount(length, detectors.size()));
      slides.add(new Slides(chunk.start(), length, count, Math.min(complete, count)));
    }
    return slides;
  }
}
