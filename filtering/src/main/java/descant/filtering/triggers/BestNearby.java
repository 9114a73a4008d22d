package descant.filtering.triggers;

import descant.conditioning.time.Segment;
import java.util.Arrays;

/** The largest value so far that is surely within one transient's window of a time. */
final class BestNearby {
  /** Two neighbouring bins fit in the window, with room for the error of a coarse time. */
  private static final long BIN_NANOS = TriggerFinder.WINDOW_NANOS * 2 / 5;

  private final long firstBin;
  private final double[] best;

  /** Keeps the values of some strain's times. */
  BestNearby(Segment span) {
    firstBin = span.startNanos() / BIN_NANOS - 1;
    best = new double[(int) (span.endNanos() / BIN_NANOS + 2 - firstBin)];
    Arrays.fill(best, Double.NEGATIVE_INFINITY);
  }

  void add(long gpsNanos, double value) {
    int bin = binOf(gpsNanos);
    for (int near = Math.max(0, bin - 1); near <= Math.min(bin + 1, best.length - 1); near++) {
      best[near] = Math.max(best[near], value);
    }
  }

  double at(long gpsNanos) {
    int bin = binOf(gpsNanos);
    return bin >= 0 && bin < best.length ? best[bin] : Double.NEGATIVE_INFINITY;
  }

  private int binOf(long gpsNanos) {
    return (int) (gpsNanos / BIN_NANOS - firstBin);
  }
}
