package descant.jobs.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/**
 * Saves the classes that a search has loaded, so that later JVMs map them from one file instead of
 * unpacking and verifying 20,000 of them (class-data sharing). The launcher names the file, and
 * gives it to the JVM once it exists. It only saves time, so every failure is passed over.
 */
final class ClassArchive {
  /** Set by the launcher to the archive's path, if there is none yet. */
  private static final String PATH = "descant.class-archive";

  /** Archives of other JDKs and builds are deleted, but for the latest few. Each has two files. */
  private static final int FILES_KEPT = 8;

  /** An archive has 140 MB, and a JVM that cannot write it ends at once. */
  private static final long LEAST_FREE_BYTES = 1L << 30;

  private static final Pattern HIERARCHY_LINE = Pattern.compile("--([\\w.$]+)/");

  private ClassArchive() {}

  /** Makes the archive, if the launcher asked for one and nobody else is making it. */
  static void makeIfAsked(PrintWriter progress) {
    if (System.getProperty(PATH) == null) {
      return;
    }
    Path archive = Path.of(System.getProperty(PATH));
    Path folder = Objects.requireNonNull(archive.getParent());
    Path lock = Path.of(archive + ".lock");
    Path draft = Path.of(archive + ".draft");
    try {
      // A JVM that fails from here on leaves the lock, and none tries again for a day.
      Files.createFile(lock);
      if (Files.notExists(archive)
          && Files.getFileStore(folder).getUsableSpace() > LEAST_FREE_BYTES) {
        progress.println("start-up: saving Java's classes once, in " + folder);
        linkLoadedClasses();
        dump(draft);
        // The JVM crashes on an archive that is cut short, so the launcher checks its size.
        Files.writeString(Path.of(archive + ".size"), Files.size(draft) + "\n");
        Files.move(draft, archive, StandardCopyOption.ATOMIC_MOVE);
        deleteOld(folder);
      }
      Files.delete(lock);
    } catch (IOException | JMException | RuntimeException e) {
      // Later starts are then as slow as this one.
    }
  }

  private static void dump(Path file) throws JMException {
    PrintStream out = System.out;
    System.setOut(
        new PrintStream(OutputStream.nullOutputStream())); // Newer JDKs announce it there.
    try {
      command("vmCds", "dynamic_dump", '"' + file.toString() + '"');
    } finally {
      System.setOut(out);
    }
  }

  /**
   * A third of the classes are only named in others' signatures, and Java archives those only once
   * linked.
   */
  @SuppressWarnings("ReturnValueIgnored")
  private static void linkLoadedClasses() throws JMException {
    Matcher names = HIERARCHY_LINE.matcher(String.valueOf(command("vmClassHierarchy")));
    while (names.find()) {
      try {
        // Reflection links a class, and runs none of its code.
        Class.forName(names.group(1), false, ClassArchive.class.getClassLoader())
            .getDeclaredConstructors();
      } catch (ClassNotFoundException | LinkageError e) {
        // It was made at run time, or needs a library that is not here.
      }
    }
  }

  private static @Nullable Object command(String name, String... arguments) throws JMException {
    return ManagementFactory.getPlatformMBeanServer()
        .invoke(
            new ObjectName("com.sun.management:type=DiagnosticCommand"),
            name,
            new Object[] {arguments},
            new String[] {String[].class.getName()});
  }

  private static void deleteOld(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path old :
          files
              .sorted(Comparator.comparingLong(file -> -file.toFile().lastModified()))
              .skip(FILES_KEPT)
              .toList()) {
        Files.deleteIfExists(old);
      }
    }
  }
}
