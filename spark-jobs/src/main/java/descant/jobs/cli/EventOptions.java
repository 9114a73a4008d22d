package descant.jobs.cli;

import descant.bank.templates.Bank;
import descant.bank.waveform.Binary;
import descant.bank.waveform.Tides;
import descant.coherent.event.BankFit;
import descant.coherent.event.EventData;
import descant.coherent.event.EventFinder;
import descant.coherent.event.EventFit;
import descant.coherent.event.EventStrain;
import descant.coherent.event.SampledTemplate;
import descant.coherent.event.TemplateCell;
import descant.conditioning.clean.ConditioningSettings;
import descant.conditioning.clean.SignalGuard;
import descant.conditioning.error.InputException;
import descant.conditioning.error.InputNotes;
import descant.conditioning.spectrum.Psd;
import descant.conditioning.strain.StrainCatalog;
import descant.conditioning.time.GpsTime;
import descant.conditioning.time.Segment;
import descant.filtering.guard.BankGuard;
import descant.filtering.subbank.FilterLimits;
import descant.filtering.subbank.TemplateLength;
import descant.jobs.banks.Banks;
import descant.jobs.report.FittedEvent;
import descant.jobs.report.RunEvents;
import descant.jobs.run.RunConf;
import descant.jobs.run.RunDirectory;
import descant.jobs.run.RunSummary;
import descant.jobs.settings.CoherentKeys;
import descant.jobs.settings.ConditioningKeys;
import descant.jobs.settings.Settings;
import descant.jobs.storage.Spectra;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** The options that say which event to look at: a time in some strain, or a search's candidate. */
final class EventOptions {
  /** The options that only go with --strain. */
  private static final Set<String> STRAIN_ONLY =
      Set.of(
          "--strain",
          "--time",
          "--window",
          "--psd",
          "--template",
          "--channel",
          "--detector",
          "--start",
          "--end",
          "--conf");

  private static final double WIDEST_SECONDS = 4;

  /** Without a bank to recognise signals by, this much before the window is never cut. */
  private static final long INSPIRAL_NANOS = GpsTime.NANOS_PER_SECOND;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Mixin private SettingsOptions options;
  @Mixin private StrainOptions strainOptions;

  @Option(names = "--strain", arity = "1..*", paramLabel = "PATH", description = "Strain files.")
  private List<String> strain = new ArrayList<>();

  @Option(names = "--time", paramLabel = "T", description = "The merger, roughly; GPS or UTC.")
  private @Nullable String time;

  @Option(
      names = "--window",
      paramLabel = "SECONDS",
      description = "How far from --time the merger may be. Default: 0.5.")
  private double window = 0.5;

  @Option(
      names = "--bank",
      paramLabel = "DIR",
      description = "A bank from `bank build`. Default: the preset's, or the run's.")
  private @Nullable String bank;

  @Option(
      names = "--psd",
      paramLabel = "FILE|NAME",
      description = "Whitens by this spectrum in place of the estimate.")
  private @Nullable String psd;

  @Option(names = "--run", paramLabel = "RUN", description = "The --out directory of a search.")
  private @Nullable String run;

  @Option(
      names = "--candidate",
      paramLabel = "N",
      description = "The row of the run's candidates.csv. Default: 1, the best.")
  private int candidate = 1;

  /** Returns the settings. A run has its own, of which --set may change those under one key. */
  Settings settings(String changeable) {
    ParseResult given = spec.commandLine().getParseResult();
    if (run == null) {
      if (strain.isEmpty() || time == null || given.hasMatchedOption("--candidate")) {
        throw new InputException(
            spec.name(),
            "needs a time or a candidate",
            "Give --strain and --time, or --run and --candidate.");
      }
      return options.load();
    }
    Stream<String> refused =
        Stream.concat(
            STRAIN_ONLY.stream().sorted().filter(given::hasMatchedOption),
            options.overrides().stream()
                .filter(set -> !set.startsWith(changeable + "."))
                .map(set -> "--set " + set));
    refused
        .findFirst()
        .ifPresent(
            option -> {
              throw new InputException(
                  option,
                  "does not go with --run, which has its own strain and settings",
                  "Leave it out, or give --strain and --time in place of --run.");
            });
    return new RunConf(RunDirectory.at(run)).settings().with(options.overrides());
  }

  /**
   * Conditions the strain and fits the event.
   *
   * @param waveform to fit in place of a bank, if any
   * @param tides what to give the waveform, for a best template
   * @param rateHz at which to give the strain, for a best fit
   */
  FittedEvent fit(
      Settings settings,
      @Nullable SampledTemplate waveform,
      Function<Binary, Tides> tides,
      ToIntFunction<EventFit> rateHz,
      InputNotes notes) {
    if (run != null) {
      RunDirectory directory = RunDirectory.at(run);
      RunSummary.warnings(directory).forEach(notes);
      return new RunEvents(directory, RunEvents.bank(directory, bank)).fit(candidate, tides);
    }
    if (!(window >= 0.01 && window <= WIDEST_SECONDS)) {
      throw new InputException(
          "--window " + window,
          "is not from 0.01 to " + WIDEST_SECONDS + " s",
          "To look through a longer span, use `descant search`.");
    }
    long gpsNanos = GpsTime.parse(Objects.requireNonNull(time));
    StrainCatalog catalog = strainOptions.catalog(strain, settings, notes);
    catalog.detectors().forEach(CoherentKeys.sites(settings)::get);
    Segment limits = strainOptions.span(catalog);
    if (!limits.contains(gpsNanos)) {
      throw new InputException(
          "--time " + time, "is outside the strain, GPS " + limits, "Give a time within that.");
    }
    Map<String, Psd> psds = Spectra.usable(psd, catalog.detectors(), notes);
    long half = Math.round(window * 1e9);
    var span = new Segment(gpsNanos - half, gpsNanos + half);
    ConditioningSettings conditioning = ConditioningKeys.read(settings);
    Bank templates =
        waveform != null && bank == null ? null : Banks.stored(bank, settings, notes).bank();
    if (templates == null) {
      var kept = new Segment(span.startNanos() - INSPIRAL_NANOS, span.endNanos());
      conditioning = conditioning.withCleaning(conditioning.cleaning().keeping(kept));
    } else {
      FilterLimits.check(templates, notes);
      conditioning = ConditioningKeys.read(settings, templates);
    }
    int seconds =
        templates == null ? TemplateLength.LEAST_SECONDS : TemplateLength.seconds(templates);
    SignalGuard guard = templates == null ? SignalGuard.NONE : new BankGuard(templates);
    var whitened =
        EventStrain.around(catalog, limits, gpsNanos, seconds, conditioning, guard, psds, notes);
    EventData network =
        RunEvents.network(
            whitened,
            gpsNanos,
            waveform == null ? seconds : TemplateLength.LEAST_SECONDS,
            settings);
    EventFit fit =
        waveform != null
            ? waveform.fit(network, span)
            : search(Objects.requireNonNull(templates), network, span, tides);
    for (String detector : catalog.detectors()) {
      if (fit.detectors().stream().noneMatch(one -> one.detector().equals(detector))) {
        notes.accept(detector + " is left out: it has no usable strain at " + time + ".");
      }
    }
    if (rateHz.applyAsInt(fit) > conditioning.rateHz()) {
      whitened =
          EventStrain.around(
              catalog,
              limits,
              gpsNanos,
              seconds,
              conditioning.withRate(rateHz.applyAsInt(fit)),
              guard,
              psds,
              notes);
    }
    return new FittedEvent("Event near " + time, fit, whitened, null);
  }

  private EventFit search(
      Bank templates, EventData network, Segment span, Function<Binary, Tides> tides) {
    spec.commandLine()
        .getErr()
        .println(spec.name() + ": filtering with " + templates.size() + " templates");
    EventFinder.Found found = new EventFinder(templates, network).find(span);
    TemplateCell cell = TemplateCell.of(templates, found.template());
    return BankFit.of(cell, network, found.gpsNanos(), tides.apply(cell.template().binary()));
  }
}
