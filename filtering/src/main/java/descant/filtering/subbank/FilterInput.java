package descant.filtering.subbank;

import descant.conditioning.series.Fft;
import descant.conditioning.threads.SharedCache;
import descant.conditioning.time.GpsTime;
import descant.conditioning.time.Segment;
import descant.conditioning.time.SegmentList;
import descant.conditioning.whiten.WhitenedStrain;
import descant.filtering.consistency.PulseShapes;

/**
 * One detector's whitened chunk, with the spectra of it that subbanks share. Each is made when a
 * subbank first needs one of its length. It is safe for several threads.
 */
public final class FilterInput {

  /** A template's remainder and its ringdown reach at most this far beyond its length. */
  private static final int SPARE_SECONDS = 4;

  private static final int KEPT_SPECTRA = 3;

  final long startNanos;
  final int seconds;
  final SegmentList valid;
  final PulseShapes pulses;

  private final WhitenedStrain strain;

  /** The whole seconds of strain before the first merger that is sought. */
  private final int leadSeconds;

  private final SharedCache<Shape, ChunkSpectrum> spectra = new SharedCache<>(KEPT_SPECTRA);

  private record Shape(int paddedSeconds, int topHz) {}

  /** Prepares for mergers at any time of the strain. */
  public FilterInput(WhitenedStrain strain) {
    this(strain, strain.span());
  }

  /** Prepares for mergers from the start of a span on, which needs shorter transforms. */
  public FilterInput(WhitenedStrain strain, Segment span) {
    this.strain = strain;
    startNanos = strain.startNanos();
    seconds = strain.samples().length / strain.rateHz();
    valid = strain.valid();
    pulses = new PulseShapes(strain);
    leadSeconds = (int) Math.max(0, (span.startNanos() - startNanos) / GpsTime.NANOS_PER_SECOND);
  }

  public Segment span() {
    return strain.span();
  }

  public SegmentList valid() {
    return valid;
  }

  /**
   * Returns the spectrum for a subbank. Its transform is circular, so it has enough zeros that no
   * template which merges in the span reaches round to the strain's end.
   */
  ChunkSpectrum spectrum(SubbankModel model) {
    int zeros = Math.max(TemplateLength.LEAST_SECONDS, model.seconds - leadSeconds);
    var shape = new Shape(Fft.powerOfTwoAtLeast(seconds + zeros + SPARE_SECONDS), model.rateHz);
    return spectra.get(shape, key -> new ChunkSpectrum(strain, key.paddedSeconds, key.topHz));
  }

  /** Returns how many of the first seconds of a subbank's series are spoilt by reaching round. */
  int wrappedSeconds(SubbankModel model) {
    return Math.max(0, model.seconds + SPARE_SECONDS - (spectrum(model).paddedSeconds - seconds));
  }
}
