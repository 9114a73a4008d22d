package descant.jobs.run;

import descant.bank.templates.Bank;
import descant.bank.templates.Subbank;
import descant.bank.templates.Template;
import descant.bank.waveform.Harmonic;
import descant.coherent.followup.FollowUpPair;
import descant.conditioning.chunks.ConditionedChunk;
import descant.conditioning.chunks.ConditionedChunk.LabelledSegment;
import descant.conditioning.chunks.SegmentKind;
import descant.conditioning.spectrum.FrequencyBand;
import descant.conditioning.spectrum.Psd;
import descant.conditioning.spectrum.UsableBand;
import descant.conditioning.time.GpsTime;
import descant.conditioning.time.Segment;
import descant.conditioning.whiten.Hole;
import descant.filtering.consistency.SignalConsistency;
import descant.filtering.triggers.Trigger;
import descant.jobs.run.Table.Getter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;

/** The tables of a search up to its coincidences. docs/tables.md explains their columns. */
public final class Tables {
  static final String TRIGGERS = "triggers";

  /** Something that belongs to one detector's chunk. */
  public record InChunk<V>(long chunk, String detector, V value) {}

  public record PsdPoint(double frequencyHz, double psd) {}

  public static final Table<InChunk<LabelledSegment>> SEGMENTS =
      Tables.<LabelledSegment>inChunks("segments")
          .text("kind", row -> row.value().kind().label())
          .float64("start_time", row -> GpsTime.seconds(row.value().span().startNanos()))
          .float64("end_time", row -> GpsTime.seconds(row.value().span().endNanos()))
          .text("file", row -> row.value().file());

  public static final Table<InChunk<PsdPoint>> PSDS =
      Tables.<PsdPoint>inChunks("psds")
          .float64("frequency", row -> row.value().frequencyHz())
          .float64("psd", row -> row.value().psd());

  public static final Table<InChunk<Hole>> HOLES =
      Tables.<Hole>inChunks("holes")
          .float64("start_time", row -> GpsTime.seconds(row.value().span().startNanos()))
          .float64("end_time", row -> GpsTime.seconds(row.value().span().endNanos()))
          .float64("f_low", row -> row.value().lowHz())
          .float64("f_high", row -> row.value().highHz())
          .text("cause", row -> row.value().cause());

  public static final Table<Map.Entry<Subbank, Template>> TEMPLATES =
      Table.<Map.Entry<Subbank, Template>>named("templates")
          .int32("template", row -> row.getValue().id())
          .int32("subbank", row -> row.getKey().index())
          .float64("mass1", row -> row.getValue().binary().mass1())
          .float64("mass2", row -> row.getValue().binary().mass2())
          .float64("chi1", row -> row.getValue().binary().chi1())
          .float64("chi2", row -> row.getValue().binary().chi2())
          .float64("chirp_mass", row -> row.getValue().binary().chirpMass())
          .float64("chi_eff", row -> row.getValue().binary().chiEff())
          .float64("weight", row -> row.getValue().weight());

  public static final Table<Row> COINCIDENCES =
      Table.ofRows(
          "coincidences",
          "chunk bigint, slide int, template int, detector1 string, time1 double, stat1 float,"
              + " detector2 string, time2 double, stat2 float, pre_stat float");

  private Tables() {}

  public static Table<InChunk<Trigger>> triggers(Bank bank) {
    List<Harmonic> harmonics = bank.harmonics();
    return Tables.<Trigger>inChunks(TRIGGERS)
        .int32("template", row -> row.value().template())
        .int32("subbank", row -> bank.subbankOf(row.value().template()).index())
        .float64("gps_time", row -> GpsTime.seconds(row.value().gpsNanos()))
        .float32("stat", row -> row.value().stat())
        .float32(
            "ln_prior", row -> (float) Math.log(bank.template(row.value().template()).weight()))
        .float32("snr", row -> row.value().snr())
        .float32("sensitivity", row -> row.value().sensitivity())
        .forEach(
            harmonics,
            (table, h) ->
                table
                    .float32("z" + harmonics.get(h).label() + "_re", row -> row.value().z()[2 * h])
                    .float32(
                        "z" + harmonics.get(h).label() + "_im", row -> row.value().z()[2 * h + 1]))
        .bool("peak", row -> row.value().vetoes() != null)
        .float32("chi2", ofPeak(SignalConsistency::chi2))
        .float32("chi2_coarse", ofPeak(SignalConsistency::chi2Coarse))
        .float32("chi2_low_high", ofPeak(SignalConsistency::chi2LowHigh))
        .float32("pulse_snr", ofPeak(SignalConsistency::pulseSnr))
        .float32("ln_z_pulse", ofPeak(SignalConsistency::lnPulseZ))
        .float32("veto", ofPeak(SignalConsistency::veto));
  }

  /** Writes the templates, unless they are there. The file's name tells which bank a run has. */
  public static void writeTemplates(RunDirectory run, Bank bank, String bankPrint) {
    String file = bankPrint + ".parquet";
    if (run.keepOnly(TEMPLATES.name(), Set.of(file)).isEmpty()) {
      var rows = bank.templates().stream().map(t -> Map.entry(bank.subbankOf(t.id()), t)).toList();
      TEMPLATES.write(run, file, rows);
    }
  }

  /** Returns the frequencies from the first to the last with any weight; notches are infinite. */
  public static List<PsdPoint> psdPoints(ConditionedChunk chunk, double lowHz) {
    if (chunk.whitened().isEmpty()) {
      return List.of();
    }
    Psd used = chunk.whitened().get().psd();
    FrequencyBand span = UsableBand.ofValues(used).span();
    return Arrays.stream(used.frequenciesHz())
        .filter(hz -> hz >= lowHz && span.contains(hz))
        .mapToObj(hz -> new PsdPoint(hz, used.at(hz)))
        .toList();
  }

  /** Makes a row of the coincidences: the reverse of {@link #pair}. */
  public static Row coincidence(long chunk, FollowUpPair pair, List<String> detectors, Bank bank) {
    float lnPrior = (float) Math.log(bank.template(pair.template()).weight());
    return RowFactory.create(
        chunk,
        pair.slide(),
        pair.template(),
        detectors.get(pair.detector1()),
        pair.time1(),
        pair.stat1(),
        detectors.get(pair.detector2()),
        pair.time2(),
        pair.stat2(),
        (float) ((double) pair.stat1() + pair.stat2() + lnPrior));
  }

  /** Reads a row of the segments. */
  public static InChunk<LabelledSegment> segment(Scan.Line row) {
    var span =
        new Segment(GpsTime.nanos(row.number("start_time")), GpsTime.nanos(row.number("end_time")));
    var segment = new LabelledSegment(SegmentKind.of(row.text("kind")), span, row.text("file"));
    return new InChunk<>((long) row.number("chunk"), row.text("detector"), segment);
  }

  /** Reads a row of the triggers. */
  public static Trigger trigger(Scan.Line row, List<Harmonic> harmonics) {
    float[] z = new float[2 * Harmonic.values().length];
    for (int h = 0; h < harmonics.size(); h++) {
      z[2 * h] = (float) row.number("z" + harmonics.get(h).label() + "_re");
      z[2 * h + 1] = (float) row.number("z" + harmonics.get(h).label() + "_im");
    }
    if (!row.flag("peak")) {
      return trigger(row, z, null);
    }
    var tests =
        new SignalConsistency(
            (float) row.number("chi2"),
            (float) row.number("chi2_coarse"),
            (float) row.number("chi2_low_high"),
            (float) row.number("pulse_snr"),
            (float) row.number("ln_z_pulse"),
            (float) row.number("veto"));
    return trigger(row, z, tests);
  }

  static Trigger trigger(Scan.Line row, float[] z, @Nullable SignalConsistency tests) {
    return new Trigger(
        (int) row.number("template"),
        GpsTime.nanos(row.number("gps_time")),
        (float) row.number("stat"),
        (float) row.number("snr"),
        z,
        (float) row.number("sensitivity"),
        tests);
  }

  /** Reads a row of the coincidences. */
  public static FollowUpPair pair(Scan.Line row, List<String> detectors) {
    return new FollowUpPair(
        (int) row.number("slide"),
        (int) row.number("template"),
        detectors.indexOf(row.text("detector1")),
        row.number("time1"),
        (float) row.number("stat1"),
        detectors.indexOf(row.text("detector2")),
        row.number("time2"),
        (float) row.number("stat2"));
  }

  private static <V> Table<InChunk<V>> inChunks(String name) {
    return Table.<InChunk<V>>named(name)
        .int64("chunk", InChunk::chunk)
        .text("detector", InChunk::detector);
  }

  private static Getter<InChunk<Trigger>, Float> ofPeak(Getter<SignalConsistency, Float> value) {
    return row -> {
      SignalConsistency tests = row.value().vetoes();
      return tests == null ? null : value.get(tests);
    };
  }
}
