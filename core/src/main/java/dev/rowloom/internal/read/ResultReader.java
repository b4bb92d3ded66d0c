package dev.rowloom.internal.read;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Reads the results of one execution one at a time, and keeps none of them. */
public final class ResultReader {

    private final LevelReader root;
    private final Frame frame;
    private final ResultSet rows;
    private boolean onUnreadRow;
    private boolean exhausted;

    ResultReader(LevelReader root, Frame frame, ResultSet rows) {
        this.root = root;
        this.frame = frame;
        this.rows = rows;
    }

    public boolean hasNext() throws SQLException {
        if (!onUnreadRow && !exhausted) {
            step();
        }
        return onUnreadRow;
    }

    /** Returns the result that {@link #hasNext} has found. Only the row after it shows that its lists are complete. */
    public @Nullable Object next() throws SQLException {
        root.open(rows, frame);
        onUnreadRow = false;
        if (root.hasLists()) {
            do {
                step();
            } while (onUnreadRow && root.continueWith(rows, frame));
        }
        return root.close(frame);
    }

    /** Tells whether the driver has given its last row. */
    public boolean isExhausted() {
        return exhausted;
    }

    private void step() throws SQLException {
        onUnreadRow = rows.next();
        exhausted = !onUnreadRow;
    }
}
