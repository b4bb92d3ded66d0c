package dev.rowloom.internal.read;

import dev.rowloom.internal.tree.Reading;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Groups the rows of an ordered join into the elements of one level: the results, or those of a nested list. */
final class LevelReader {

    private final ColumnReader columns;
    private final ValueReader element;
    private final int[] own;
    private final int[] key;
    private final int marker;
    private final int cell;
    private final LevelReader[] lists;

    /** What an element takes as a map, without its texts. A record takes less. */
    private final int bytes;

    LevelReader(Reading.Level level, ColumnReader columns, ReaderCompiler compiler) {
        this.columns = columns;
        this.element = compiler.elementOf(level);
        this.marker = level.marker();
        this.cell = level.cell();
        this.bytes = 128 + 64 * (level.columns().size() + level.lists().size());
        this.own = level.columns().stream()
                .filter(column -> column != marker && !compiler.isReadDirectly(column))
                .mapToInt(Integer::intValue)
                .toArray();
        this.key = level.key().stream().mapToInt(Integer::intValue).toArray();
        this.lists = level.lists().stream()
                .map(list -> new LevelReader(list, columns, compiler))
                .toArray(LevelReader[]::new);
    }

    /** Returns the number of lists below this level, at any depth. */
    int listCount() {
        return Stream.of(lists).mapToInt(list -> 1 + list.listCount()).sum();
    }

    boolean hasLists() {
        return lists.length > 0;
    }

    /** Starts an element at the current row. */
    void open(ResultSet row, Frame frame) {
        frame.bytes += bytes;
        for (int column : own) {
            columns.load(row, column, frame);
        }
        if (lists.length > 0) {
            for (LevelReader list : lists) {
                frame.columns[list.cell] = new ArrayList<@Nullable Object>();
            }
            startChild(row, frame);
        } else {
            frame.element = element.read(frame);
        }
    }

    /** Takes in the current row if it belongs to the open element, and tells whether it does. */
    boolean continueWith(ResultSet row, Frame frame) {
        if (lists.length == 0) {
            return false;
        }
        for (int column : key) {
            if (!columns.isUnchanged(row, column, frame)) {
                return false;
            }
        }
        for (LevelReader list : lists) {
            if (list.isOpen(frame) && list.continueWith(row, frame)) {
                return true;
            }
        }
        endChild(frame);
        startChild(row, frame);
        return true;
    }

    /** Ends the open element and returns it. */
    @Nullable
    Object close(Frame frame) {
        if (lists.length == 0) {
            return frame.element;
        }
        endChild(frame);
        for (LevelReader list : lists) {
            frame.columns[list.cell] = Collections.<@Nullable Object>unmodifiableList(list.elements(frame));
        }
        return element.read(frame);
    }

    /** A row has an element of one list at most. */
    private void startChild(ResultSet row, Frame frame) {
        for (LevelReader list : lists) {
            columns.load(row, list.marker, frame);
            if (list.isOpen(frame)) {
                list.open(row, frame);
                return;
            }
        }
    }

    private void endChild(Frame frame) {
        for (LevelReader list : lists) {
            if (list.isOpen(frame)) {
                list.elements(frame).add(list.close(frame));
                frame.columns[list.marker] = null;
            }
        }
    }

    private boolean isOpen(Frame frame) {
        return frame.columns[marker] != null;
    }

    @SuppressWarnings("unchecked") // the level above has put it there
    private List<@Nullable Object> elements(Frame frame) {
        return (List<@Nullable Object>) Objects.requireNonNull(frame.columns[cell]);
    }
}
