package descant.jobs.search;

import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import descant.conditioning.clean.ConditioningSettings;
import descant.conditioning.spectrum.FrequencyBand;
import descant.conditioning.survey.NoiseCheck;
import descant.conditioning.whiten.WhitenedStrain;
import descant.jobs.run.Fingerprint;
import descant.jobs.run.RunDirectory;
import descant.jobs.run.WhitenedFiles;
import descant.jobs.spark.Tasks;
import descant.ranking.significance.BankReach;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * What a run's whitened strain shows. The findings of each block are stored, so that a run that
 * grows does not read all its strain again.
 *
 * @param bands by detector, those used
 * @param sensitivities by chunk and detector, {@link BankReach#sensitivity}
 */
record StrainCheck(Map<String, FrequencyBand> bands, Map<Long, Map<String, Double>> sensitivities) {
  private static final String FOLDER = "work/checks";
  private static final int BLOCKS_PER_TASK = 10;

  private static final ObjectMapper JSON =
      JsonMapper.builder().disable(MapperFeature.AUTO_DETECT_IS_GETTERS).build();

  /** A chunk's noise, and by detector its sensitivity and what conditioning had to say of it. */
  private record ChunkCheck(
      long chunk, NoiseCheck noise, Map<String, Double> sensitivities, Map<String, String> notes)
      implements Serializable {}

  /** Checks the whitened strain, also that of an earlier attempt. */
  static StrainCheck of(
      Tasks runner,
      RunDirectory run,
      List<DetectorChunk> parts,
      ConditioningSettings conditioning,
      BankReach reach,
      Consumer<String> notes) {
    List<List<DetectorChunk>> blocks = Tasks.grouped(parts, DetectorChunk::block);
    run.keepOnly(FOLDER, blocks.stream().map(StrainCheck::fileName).collect(Collectors.toSet()));
    List<ChunkCheck> checks =
        runner
            .runInBatches("check", blocks, BLOCKS_PER_TASK, own -> ofBlock(run, own, reach))
            .stream()
            .flatMap(List::stream)
            .toList();
    // The notes on one detector all say the same.
    var first = new TreeMap<String, String>();
    checks.forEach(check -> check.notes().forEach(first::putIfAbsent));
    first.values().forEach(notes);
    return new StrainCheck(
        NoiseCheck.judge(checks.stream().map(ChunkCheck::noise).toList(), conditioning, notes),
        checks.stream().collect(Collectors.toMap(ChunkCheck::chunk, ChunkCheck::sensitivities)));
  }

  private static List<ChunkCheck> ofBlock(
      RunDirectory run, List<DetectorChunk> parts, BankReach reach) {
    String file = FOLDER + "/" + fileName(parts);
    Optional<ChunkCheck[]> stored = run.read(file, in -> JSON.readValue(in, ChunkCheck[].class));
    if (stored.isPresent()) {
      return List.of(stored.get());
    }
    List<ChunkCheck> checks =
        Tasks.grouped(parts, part -> part.chunk().start()).stream()
            .map(own -> ofChunk(run, own, reach))
            .toList();
    run.write(file, out -> out.write(JSON.writeValueAsBytes(checks)));
    return checks;
  }

  private static ChunkCheck ofChunk(RunDirectory run, List<DetectorChunk> parts, BankReach reach) {
    var whitened = new TreeMap<String, WhitenedStrain>();
    var notes = new TreeMap<String, String>();
    for (DetectorChunk part : parts) {
      WhitenedFiles.read(run, part.output()).ifPresent(s -> whitened.put(part.detector(), s));
      WhitenedFiles.note(run, part.output()).ifPresent(note -> notes.put(part.detector(), note));
    }
    return new ChunkCheck(
        parts.get(0).chunk().start(),
        NoiseCheck.of(whitened),
        reach.sensitivities(whitened),
        notes);
  }

  private static String fileName(List<DetectorChunk> block) {
    return block.get(0).block() + "-" + Fingerprint.of(block) + ".json";
  }
}
