package descant.jobs.search;

import descant.conditioning.chunks.Chunk;
import descant.conditioning.whiten.WhitenedStrain;
import descant.jobs.run.BlockTable;
import descant.jobs.run.ChunkOutput;
import descant.jobs.run.Fingerprint;
import descant.jobs.run.RunDirectory;
import descant.jobs.run.Tables.InChunk;
import descant.jobs.run.WhitenedFiles;
import java.io.Serializable;
import java.util.List;

/**
 * One detector's part of a chunk.
 *
 * @param fingerprint that of all that its whitened strain depends on
 */
record DetectorChunk(Chunk chunk, String detector, String fingerprint) implements Serializable {
  long block() {
    return BlockTable.blockOf(chunk.start());
  }

  /** Names what conditioning makes of it. */
  ChunkOutput output() {
    return new ChunkOutput(chunk.start(), chunk.start() + "-" + detector + "-" + fingerprint, 1);
  }

  /** Names rows that depend on its strain and on settings with a fingerprint. */
  ChunkOutput output(String settingsPrint, int parts) {
    String name = chunk.start() + "-" + detector + "-" + Fingerprint.of(fingerprint, settingsPrint);
    return new ChunkOutput(chunk.start(), name, parts);
  }

  WhitenedStrain strain(RunDirectory run) {
    return WhitenedFiles.read(run, output()).orElseThrow();
  }

  <V> List<InChunk<V>> rows(List<V> values) {
    return values.stream().map(value -> new InChunk<>(chunk.start(), detector, value)).toList();
  }
}
