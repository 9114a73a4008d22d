package descant.jobs.search;

import descant.coherent.geometry.Sites;
import descant.conditioning.chunks.Chunk;
import descant.conditioning.chunks.ConditionedChunk;
import descant.conditioning.clean.Conditioner;
import descant.conditioning.clean.ConditioningSettings;
import descant.conditioning.spectrum.Psd;
import descant.conditioning.spectrum.StrainScale;
import descant.conditioning.strain.Strain;
import descant.conditioning.strain.StrainCatalog;
import descant.conditioning.time.GpsTime;
import descant.conditioning.time.SegmentList;
import descant.jobs.run.BlockTable;
import descant.jobs.run.ChunkOutput;
import descant.jobs.run.Fingerprint;
import descant.jobs.run.RunDirectory;
import descant.jobs.run.Tables;
import descant.jobs.run.Tables.PsdPoint;
import descant.jobs.run.WhitenedFiles;
import descant.jobs.settings.CoherentKeys;
import descant.jobs.settings.ConditioningKeys;
import descant.jobs.settings.Settings;
import descant.jobs.settings.SimulationKeys;
import descant.jobs.spark.Tasks;
import descant.ranking.significance.BankReach;
import descant.simulation.signals.DetectorSignals;
import descant.simulation.signals.Injection;
import descant.simulation.signals.Injector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads, cleans and whitens each detector's part of each chunk. */
final class ConditionStage {
  /** Where earlier versions kept the notes that now lie beside the whitened strain. */
  private static final String OLD_NOTES = "work/notes";

  private static final int PARTS_PER_TASK = 16;

  private final ConditioningSettings conditioning;
  private final List<ConditionTask> tasks = new ArrayList<>();

  ConditionStage(Settings settings, SearchInputs inputs, List<Chunk> chunks, String bankPrint) {
    conditioning = ConditioningKeys.read(settings, inputs.bank());
    Injector injector = SimulationKeys.injector(settings);
    Sites sites = CoherentKeys.sites(settings);
    String common =
        Fingerprint.of(
            settings.canonical("conditioning"),
            settings.canonical("cleaning"),
            settings.canonical("strain.required-bits"),
            settings.canonical("strain.state-channel"),
            settings.canonical("strain.state-bits"),
            settings.canonical("strain.channels"),
            inputs.options().getOrDefault("channel", ""),
            bankPrint);
    Map<Long, List<Injection>> reaching = byChunk(inputs.injections(), chunks, injector);
    for (Chunk chunk : chunks) {
      var padded = SegmentList.of(chunk.padded());
      StrainCatalog files = inputs.catalog().within(chunk.padded());
      List<Injection> injections = reaching.getOrDefault(chunk.start(), List.of());
      for (String detector : inputs.detectors()) {
        SegmentList selected = inputs.selected(detector).intersect(padded);
        if (selected.intersect(SegmentList.of(chunk.owned())).isEmpty()) {
          continue;
        }
        SegmentList vetoed = inputs.vetoed(detector).intersect(selected);
        Psd psd = inputs.psds().get(detector);
        var signals = new DetectorSignals(injector, sites.get(detector), injections);
        String fingerprint =
            Fingerprint.of(
                common,
                chunk,
                files.files().stream().filter(f -> f.detector().equals(detector)).toList(),
                selected,
                vetoed,
                psd == null ? 0 : Arrays.hashCode(psd.values()),
                injections.isEmpty() ? "" : signals);
        var part = new DetectorChunk(chunk, detector, fingerprint);
        tasks.add(new ConditionTask(part, files, selected, vetoed, psd, signals, conditioning));
      }
    }
  }

  /** Returns by chunk the injections that may reach it, in their order. */
  private static Map<Long, List<Injection>> byChunk(
      List<Injection> injections, List<Chunk> chunks, Injector injector) {
    var byStart = new TreeMap<Long, Chunk>();
    chunks.forEach(chunk -> byStart.put(chunk.start(), chunk));
    var reaching = new HashMap<Long, List<Injection>>();
    for (Injection injection : injections) {
      long second = injection.gpsNanos() / GpsTime.NANOS_PER_SECOND;
      // It reaches a run of chunks on each side of its time.
      for (Map<Long, Chunk> side :
          List.of(byStart.headMap(second, true).descendingMap(), byStart.tailMap(second, false))) {
        for (Chunk chunk : side.values()) {
          if (!injector.mayReach(
              injection, chunk.padded().startNanos(), chunk.padded().endNanos())) {
            break;
          }
          reaching.computeIfAbsent(chunk.start(), start -> new ArrayList<>()).add(injection);
        }
      }
    }
    return reaching;
  }

  List<DetectorChunk> parts() {
    return tasks.stream().map(ConditionTask::part).toList();
  }

  void run(Tasks runner, RunDirectory run, SharedBank bank) {
    run.delete(OLD_NOTES);
    List<ChunkOutput> outputs = tasks.stream().map(task -> task.part().output()).toList();
    var done = new HashSet<>(WhitenedFiles.keepOnly(runner, run, outputs));
    BlockTable[] tables =
        Stream.of(Tables.SEGMENTS, Tables.PSDS, Tables.HOLES)
            .map(table -> new BlockTable(run, table, outputs))
            .toArray(BlockTable[]::new);
    Stream.of(tables).forEach(table -> done.removeIf(table::lacks));
    runner.runInBatches(
        "condition",
        tasks.stream().filter(task -> !done.contains(task.part().output())).toList(),
        PARTS_PER_TASK,
        task -> task.run(run, bank));
    BlockTable.merge(runner, tables);
  }

  StrainCheck check(Tasks runner, RunDirectory run, BankReach reach, Consumer<String> notes) {
    return StrainCheck.of(runner, run, parts(), conditioning, reach, notes);
  }

  private record ConditionTask(
      DetectorChunk part,
      StrainCatalog files,
      SegmentList selected,
      SegmentList vetoed,
      @Nullable Psd psd,
      DetectorSignals signals,
      ConditioningSettings settings)
      implements Serializable {

    boolean run(RunDirectory run, SharedBank bank) {
      Strain strain = files.read(part.detector(), part.chunk().padded());
      StrainScale.restore(
          part.detector(),
          strain.series(),
          note -> WhitenedFiles.writeNote(run, part.output(), note));
      signals.addTo(strain.series());
      var conditioner = new Conditioner(settings, bank.guard());
      var chunk = ConditionedChunk.of(part.chunk(), strain, selected, vetoed, conditioner, psd);
      ChunkOutput output = part.output();
      List<PsdPoint> psds = Tables.psdPoints(chunk, settings.lowHz());
      Tables.SEGMENTS.writePart(run, output, 0, part.rows(chunk.segments()));
      Tables.HOLES.writePart(run, output, 0, part.rows(chunk.holes()));
      Tables.PSDS.writePart(run, output, 0, part.rows(psds));
      WhitenedFiles.write(run, output, chunk.whitened());
      return true;
    }
  }
}
