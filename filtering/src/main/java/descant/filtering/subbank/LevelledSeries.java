package descant.filtering.subbank;

import descant.filtering.kernel.Kernel;
import descant.filtering.kernel.Kernel.Split;
import descant.filtering.kernel.LaneArray;
import descant.filtering.kernel.LongFft;
import descant.filtering.kernel.SeriesKernel;
import java.util.Arrays;

/** One harmonic of a {@link Prefiltered} chunk. It is immutable. */
final class LevelledSeries {
  /** Times at which less of the (2,2) than this falls on valid data give no trigger. */
  private static final double LEAST_SHARE = 0.5;

  /** Templates that last minutes all have the same amplitude, so a small share is known too. */
  private static final double LEAST_SHARE_IF_LONG = 0.2;

  private static final int SHARES_PER_DRIFT = ValidFraction.RATE_HZ / PsdDrift.BINS_PER_SECOND;

  final Split series;

  private final int samples;

  /** Earlier samples also hold some of the end of the chunk. */
  private final int firstSample;

  /** The samples from one share to the next, and in a bin of the drift. */
  private final int perShare;

  private final int perDrift;

  private final double leastShare;
  private final float[] share;
  private final double[] variance;

  LevelledSeries(Prefiltered data, int harmonic, boolean correctDrift) {
    SubbankModel model = data.model;
    samples = data.samples;
    leastShare = model.seconds > TemplateLength.LEAST_SECONDS ? LEAST_SHARE_IF_LONG : LEAST_SHARE;
    perShare = model.rateHz / ValidFraction.RATE_HZ;
    perDrift = model.rateHz / PsdDrift.BINS_PER_SECOND;
    double[] delays = new double[LogGrid.SIZE];
    Arrays.setAll(delays, j -> LogGrid.delaySeconds(model.hz, model.referencePhase[harmonic], j));
    share = ValidFraction.of(data.input, model.seconds, data.power[harmonic], delays);
    firstSample = data.input.wrappedSeconds(model) * model.rateHz;
    Kernel kernel = Kernel.best();
    int size = data.spectrum.bins.real().length;
    LaneArray raw = kernel.laneArray(size / kernel.lanes());
    kernel.align(raw);
    new LongFft(kernel, size).inverse(new CommonFilter(data, harmonic, kernel.series), raw);
    variance =
        correctDrift
            ? PsdDrift.variance(binPower(raw, kernel.series))
            : PsdDrift.steady(samples / perDrift);
    series = new Split(samples + 2 * data.pad);
    float[] gains = new float[perDrift];
    for (int from = -data.pad; from < samples + data.pad; from += perDrift) {
      putGains(from / perShare, gains);
      kernel.series.unpack(raw, from & (size - 1), gains, series, data.pad + from);
    }
  }

  boolean isUsable(int sample) {
    return sample >= firstSample && share[(sample + perShare / 2) / perShare] >= leastShare;
  }

  double sensitivity(int sample) {
    return Math.max(share[sample / perShare], 1e-3) * gainAt(sample);
  }

  double gainAt(int sample) {
    return gain(sample / perShare);
  }

  private double[] binPower(LaneArray raw, SeriesKernel kernel) {
    double[] bins = new double[samples / perDrift];
    for (int bin = 0; bin < bins.length; bin++) {
      float kept = 0;
      for (int i = 0; i < SHARES_PER_DRIFT; i++) {
        kept += share[bin * SHARES_PER_DRIFT + i];
      }
      kept /= SHARES_PER_DRIFT;
      float power = kernel.power(raw, bin * perDrift, perDrift);
      bins[bin] =
          kept > 0.85 && bin * perDrift >= firstSample ? power / (2 * perDrift * kept) : Double.NaN;
    }
    return bins;
  }

  /** Stores the gains of one drift bin's samples, which run straight from one share to the next. */
  private void putGains(int firstShare, float[] gains) {
    int steady = 0;
    if (firstShare >= 0 && firstShare < samples / perShare) {
      while (steady < SHARES_PER_DRIFT - 1 && share[firstShare + steady + 1] == share[firstShare]) {
        steady++;
      }
    }
    float gain = (float) gain(firstShare);
    Arrays.fill(gains, gain);
    for (int i = steady; i < SHARES_PER_DRIFT; i++) {
      float next = (float) gain(firstShare + i + 1);
      float slope = (next - gain) / perShare;
      for (int k = 0; k < perShare; k++) {
        gains[perShare * i + k] = gain + k * slope;
      }
      gain = next;
    }
  }

  private double gain(int shareIndex) {
    int i = Math.max(0, Math.min(shareIndex, samples / perShare - 1));
    return 1 / Math.sqrt(variance[i / SHARES_PER_DRIFT] * Math.max(share[i], leastShare));
  }
}
