package descant.jobs.run;

import descant.conditioning.spectrum.Psd;
import descant.conditioning.time.GpsTime;
import descant.conditioning.time.Segment;
import descant.conditioning.time.SegmentList;
import descant.conditioning.whiten.Hole;
import descant.conditioning.whiten.WhitenedStrain;
import descant.jobs.spark.Tasks;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The whitened strain that a run keeps between its stages: a file for each chunk and detector, in a
 * folder for each block. Earlier versions kept all the files in one folder.
 */
public final class WhitenedFiles {
  static final String FOLDER = "work/whitened";
  private static final String EXTENSION = ".bin";
  private static final int FOLDERS_PER_TASK = 100;
  private static final String NOTE = ".txt";
  private static final String MAGIC = "descant whitened strain";

  private WhitenedFiles() {}

  /** Returns a detector's whitened strain in the chunk that owns a time, if the run has it. */
  public static Optional<WhitenedStrain> at(RunDirectory run, String detector, long gpsNanos) {
    long second = gpsNanos / GpsTime.NANOS_PER_SECOND;
    List<String> paths = startingBy(second, run, FOLDER);
    return paths.stream()
        .filter(path -> path.matches(".*/\\d+-" + detector + "-\\w+\\.bin"))
        .findFirst()
        .flatMap(path -> read(run, path))
        .filter(strain -> strain.span().contains(gpsNanos));
  }

  /** Returns the files of the last folder with chunks that start by a time, the latest first. */
  private static List<String> startingBy(long second, RunDirectory run, String folder) {
    List<String> names =
        run.list(folder).stream()
            .filter(name -> name.matches("\\d{1,18}(-.*)?") && startOf(name) <= second)
            .sorted(Comparator.comparingLong(WhitenedFiles::startOf).reversed())
            .toList();
    var paths = new ArrayList<String>();
    for (String name : names) {
      if (name.contains("-")) {
        paths.add(folder + "/" + name);
      } else if (paths.isEmpty()) {
        paths.addAll(startingBy(second, run, folder + "/" + name));
      }
    }
    return paths;
  }

  /**
   * Deletes all else, and returns those of the wanted outputs whose strain is there. The executors
   * list the blocks' folders.
   */
  public static Set<ChunkOutput> keepOnly(
      Tasks runner, RunDirectory run, List<ChunkOutput> wanted) {
    Map<String, List<ChunkOutput>> byBlock =
        wanted.stream().collect(Collectors.groupingBy(o -> "" + BlockTable.blockOf(o.chunk())));
    List<List<ChunkOutput>> begun =
        run.keepOnly(FOLDER, byBlock.keySet()).stream().map(byBlock::get).toList();
    return runner
        .runInBatches("list", begun, FOLDERS_PER_TASK, own -> keepInBlock(run, own))
        .stream()
        .flatMap(List::stream)
        .collect(Collectors.toSet());
  }

  private static List<ChunkOutput> keepInBlock(RunDirectory run, List<ChunkOutput> wanted) {
    Set<String> names =
        run.keepOnly(
            FOLDER + "/" + BlockTable.blockOf(wanted.get(0).chunk()),
            wanted.stream()
                .flatMap(output -> Stream.of(output.name() + EXTENSION, output.name() + NOTE))
                .collect(Collectors.toSet()));
    return wanted.stream().filter(output -> names.contains(output.name() + EXTENSION)).toList();
  }

  /** Keeps a warning about the strain beside it, for later searches to repeat. */
  public static void writeNote(RunDirectory run, ChunkOutput output, String note) {
    run.writeText(path(output, NOTE), note);
  }

  public static Optional<String> note(RunDirectory run, ChunkOutput output) {
    return run.readText(path(output, NOTE));
  }

  /** Writes the file, also when there is too little data to whiten, to mark the task as done. */
  public static void write(RunDirectory run, ChunkOutput output, Optional<WhitenedStrain> strain) {
    run.write(
        path(output, EXTENSION),
        stream -> {
          var out = new DataOutputStream(new BufferedOutputStream(stream));
          out.writeUTF(MAGIC);
          out.writeInt(RunDirectory.FORMAT_VERSION);
          out.writeBoolean(strain.isPresent());
          if (strain.isPresent()) {
            write(out, strain.get());
          }
          out.flush();
        });
  }

  /** Reads a file; it is empty if there was too little data to whiten. */
  public static Optional<WhitenedStrain> read(RunDirectory run, ChunkOutput output) {
    return read(run, path(output, EXTENSION));
  }

  private static Optional<WhitenedStrain> read(RunDirectory run, String path) {
    return run.read(path, WhitenedFiles::parse)
        .orElseThrow(() -> new IllegalStateException(run.uri(path) + " has gone"));
  }

  private static String path(ChunkOutput output, String extension) {
    return FOLDER + "/" + BlockTable.blockOf(output.chunk()) + "/" + output.name() + extension;
  }

  /** Returns the GPS second with which the name of a chunk or a block begins. */
  static long startOf(String name) {
    return Long.parseLong(name.replaceFirst("-.*", ""));
  }

  private static void write(DataOutputStream out, WhitenedStrain strain) throws IOException {
    out.writeLong(strain.startNanos());
    out.writeInt(strain.rateHz());
    byte[] bytes = new byte[Float.BYTES * strain.samples().length];
    ByteBuffer.wrap(bytes).asFloatBuffer().put(strain.samples());
    write(out, bytes);
    for (double[] values :
        new double[][] {strain.filterTaps(), strain.psd().frequenciesHz(), strain.psd().values()}) {
      bytes = new byte[Double.BYTES * values.length];
      ByteBuffer.wrap(bytes).asDoubleBuffer().put(values);
      write(out, bytes);
    }
    out.writeInt(strain.valid().segments().size());
    for (Segment segment : strain.valid().segments()) {
      write(out, segment);
    }
    out.writeInt(strain.holes().size());
    for (Hole hole : strain.holes()) {
      write(out, hole.span());
      out.writeDouble(hole.lowHz());
      out.writeDouble(hole.highHz());
      out.writeUTF(hole.cause());
    }
  }

  private static void write(DataOutputStream out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static void write(DataOutputStream out, Segment segment) throws IOException {
    out.writeLong(segment.startNanos());
    out.writeLong(segment.endNanos());
  }

  private static Optional<WhitenedStrain> parse(InputStream stream) throws IOException {
    var in = new DataInputStream(stream);
    if (!in.readUTF().equals(MAGIC) || in.readInt() != RunDirectory.FORMAT_VERSION) {
      throw new IOException("it is not whitened strain of a version that this program knows");
    }
    if (!in.readBoolean()) {
      return Optional.empty();
    }
    long start = in.readLong();
    int rate = in.readInt();
    var floats = bytes(in).asFloatBuffer();
    float[] samples = new float[floats.remaining()];
    floats.get(samples);
    double[] taps = doubles(in);
    var psd = new Psd(doubles(in), doubles(in));
    var valid = new ArrayList<Segment>();
    for (int left = in.readInt(); left > 0; left--) {
      valid.add(segment(in));
    }
    var holes = new ArrayList<Hole>();
    for (int left = in.readInt(); left > 0; left--) {
      holes.add(new Hole(segment(in), in.readDouble(), in.readDouble(), in.readUTF()));
    }
    return Optional.of(
        new WhitenedStrain(start, rate, samples, taps, psd, new SegmentList(valid), holes));
  }

  private static Segment segment(DataInputStream in) throws IOException {
    return new Segment(in.readLong(), in.readLong());
  }

  private static double[] doubles(DataInputStream in) throws IOException {
    var buffer = bytes(in).asDoubleBuffer();
    double[] values = new double[buffer.remaining()];
    buffer.get(values);
    return values;
  }

  private static ByteBuffer bytes(DataInputStream in) throws IOException {
    int length = in.readInt();
    byte[] bytes = in.readNBytes(Math.max(length, 0));
    if (bytes.length != length) {
      throw new IOException("it is cut short");
    }
    return ByteBuffer.wrap(bytes);
  }
}
