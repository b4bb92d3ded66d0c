package dev.rowloom.internal.tree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.internal.list.Lists;
import dev.rowloom.testing.Threads;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ListsTest {

    @Test
    void listsThatGrowFromOneListDoNotSeeEachOther() {
        List<Integer> shared = List.of();
        for (int i = 0; i < 100; i++) {
            List<Integer> base = shared;
            Threads.run(
                    8,
                    task -> assertThat(Lists.append(Lists.append(base, -task), task))
                            .isEqualTo(Stream.concat(
                                            IntStream.range(0, base.size()).boxed(), Stream.of(-task, task))
                                    .toList()));
            shared = Lists.append(shared, i);
        }
    }
}
