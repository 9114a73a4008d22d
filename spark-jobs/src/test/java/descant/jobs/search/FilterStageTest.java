package descant.jobs.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class FilterStageTest {
  private static final int PARTS_PER_BLOCK = 18;

  @Test
  void aYearIsFilteredInWavesOfWholeBlocksWithFewFilesEach() {
    List<Long> parts = LongStream.range(0, 3852 * PARTS_PER_BLOCK).boxed().toList();
    for (int groups : new int[] {1, 12, 150}) {
      List<List<Long>> waves = FilterStage.waves(parts, part -> part / PARTS_PER_BLOCK, groups);
      assertThat(waves.stream().flatMap(List::stream).toList()).isEqualTo(parts);
      for (List<Long> wave : waves) {
        assertThat(wave.size() % PARTS_PER_BLOCK).isZero();
        assertThat(wave.size() * groups).isBetween(30_000, 65_000);
      }
    }
  }

  @Test
  void aShortRunHasOneWaveAndAFinishedOneNone() {
    assertThat(FilterStage.waves(List.of(1L, 2L, 3L), part -> part, 150)).hasSize(1);
    assertThat(FilterStage.waves(List.<Long>of(), part -> part, 150)).isEmpty();
  }
}
