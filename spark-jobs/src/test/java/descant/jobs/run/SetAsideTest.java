package descant.jobs.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SetAsideTest {
  @TempDir private Path folder;
  private final List<String> notes = new ArrayList<>();

  @Test
  void triggersWithoutTheirStrainAndPartsNotYetMergedComeBack() {
    RunDirectory run = RunDirectory.at(folder.toString());
    blocks(0, 6).forEach(block -> run.writeText("triggers/" + block + "-ab.parquet", "merged"));
    blocks(6, 12).forEach(block -> run.writeText("work/parts/triggers/" + block + "/a", "part"));

    SetAside.allBut(run, blocks(0, 1), notes::add);
    assertThat(run.list("triggers")).containsExactly("0-ab.parquet");
    assertThat(run.list("work/parts/triggers")).isEmpty();
    assertThat(notes).singleElement().asString().contains("1.0 days");

    SetAside.allBut(run, blocks(0, 12), notes::add);
    assertThat(run.list("triggers")).hasSize(6);
    blocks(6, 12)
        .forEach(
            block ->
                assertThat(run.readText("work/parts/triggers/" + block + "/a")).hasValue("part"));
    assertThat(run.list("work")).containsExactly("parts");
    assertThat(notes).hasSize(1);
  }

  @Test
  void aFewBlocksAreLeftForTheSearchToDelete() {
    RunDirectory run = RunDirectory.at(folder.toString());
    blocks(0, 10).forEach(block -> run.writeText("triggers/" + block + "-ab.parquet", "merged"));

    SetAside.allBut(run, blocks(0, 1), notes::add);
    assertThat(run.list("triggers")).hasSize(10);
    assertThat(notes).isEmpty();
  }

  private static Set<Long> blocks(int from, int to) {
    return LongStream.range(from, to)
        .mapToObj(i -> i * BlockTable.BLOCK_SECONDS)
        .collect(Collectors.toSet());
  }
}
