package descant.jobs.settings;

import descant.bank.templates.Bank;
import descant.conditioning.clean.CleaningSettings;
import descant.conditioning.clean.CleaningStep;
import descant.conditioning.clean.ConditioningSettings;
import descant.conditioning.error.InputException;
import descant.conditioning.spectrum.FrequencyBand;
import descant.conditioning.time.GpsTime;
import descant.conditioning.time.Segment;
import descant.conditioning.time.SegmentList;
import descant.filtering.subbank.FilterRate;
import java.util.EnumSet;
import java.util.Locale;
import java.util.function.BiFunction;

/** Reads the settings under {@code conditioning} and {@code cleaning}. */
public final class ConditioningKeys {
  private ConditioningKeys() {}

  /** Reads them for a search with a bank, whose band sets the rate. */
  public static ConditioningSettings read(Settings settings, Bank bank) {
    return read(settings).withRate(FilterRate.strainHz(bank));
  }

  public static ConditioningSettings read(Settings settings) {
    double lowHz = settings.number("conditioning.low-hz", 6, 100);
    String notches = "conditioning.notches";
    return new ConditioningSettings(
        ConditioningSettings.DEFAULT.rateHz(),
        settings.number("conditioning.high-pass-hz", 2, lowHz - 4),
        lowHz,
        settings.integer("conditioning.psd-segment-seconds", 1, 64),
        settings.number("conditioning.min-seconds", 4, 4096),
        settings.number("conditioning.filter-tolerance", 0, 1),
        settings.texts(notches).stream().map(text -> band("setting " + notches, text)).toList(),
        cleaning(settings));
  }

  /** Reads frequencies written as LOW..HIGH; the source is named if they are not. */
  public static FrequencyBand band(String source, String text) {
    return range(
        source,
        text,
        "59.5..60.5",
        (low, high) -> new FrequencyBand(Double.parseDouble(low), Double.parseDouble(high)));
  }

  private static CleaningSettings cleaning(Settings settings) {
    var steps = EnumSet.noneOf(CleaningStep.class);
    for (CleaningStep step : CleaningStep.values()) {
      String key = "cleaning." + step.name().toLowerCase(Locale.ROOT).replace('_', '-');
      if (settings.flag(key) && settings.flag("cleaning.enabled")) {
        steps.add(step);
      }
    }
    return new CleaningSettings(
        steps,
        settings.integer("cleaning.passes", 1, 20),
        settings.number("cleaning.false-alarms-per-hour", 1e-6, 100),
        settings.number("cleaning.spared-snr", 0, 1000),
        times(settings, "cleaning.always-cut"),
        times(settings, "cleaning.always-keep"));
  }

  private static SegmentList times(Settings settings, String key) {
    BiFunction<String, String, Segment> segment =
        (start, end) -> new Segment(GpsTime.parse(start), GpsTime.parse(end));
    return new SegmentList(
        settings.texts(key).stream()
            .map(text -> range("setting " + key, text, "1126259460.2..1126259460.5", segment))
            .toList());
  }

  private static <T> T range(
      String source, String text, String example, BiFunction<String, String, T> maker) {
    String[] ends = text.split("\\.\\.", -1);
    String remedy = "Write the lower end first, as in " + example + ".";
    if (ends.length != 2) {
      throw new InputException(source, text + " does not have two ends", remedy);
    }
    try {
      return maker.apply(ends[0].strip(), ends[1].strip());
    } catch (IllegalArgumentException e) {
      throw new InputException(source, text + " is not a range", remedy);
    }
  }
}
