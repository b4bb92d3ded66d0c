package dev.rowloom.internal.pipeline;

import dev.rowloom.RowloomException;
import dev.rowloom.TransactionUsageException;
import dev.rowloom.execution.QueryListener;
import dev.rowloom.internal.jdbc.Invocation;
import dev.rowloom.internal.jdbc.JdbcExecutor;
import dev.rowloom.internal.jdbc.JdbcStream;
import dev.rowloom.spi.ConnectionProvider;
import java.util.List;
import java.util.Spliterator;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** The life of one stream: it ends once, tells its listeners, and never passes off an early end for the last row. */
final class ResultStream implements Spliterator<@Nullable Object> {

    private static final System.Logger LOG = System.getLogger("dev.rowloom");

    private enum State {
        OPEN,
        COMPLETE,
        CLOSED,
        FAILED,
        CUT_OFF
    }

    private final Function<RowloomException, RuntimeException> translation;
    private final JdbcStream source;
    private final ObservedExecution observed;

    /** The transaction's thread may end the stream while another reads it. */
    private final Lock lock = new ReentrantLock();

    private State state = State.OPEN;
    private long count;

    private ResultStream(
            JdbcExecutor executor, Invocation call, Function<RowloomException, RuntimeException> translation) {
        this.translation = translation;
        this.source = new JdbcStream(executor, call);
        this.observed = new ObservedExecution(call, true);
    }

    static Stream<@Nullable Object> open(
            ConnectionProvider connections,
            JdbcExecutor executor,
            List<QueryListener> listeners,
            Invocation call,
            Function<RowloomException, RuntimeException> translation) {
        ResultStream results = new ResultStream(executor, call, translation);
        results.observed.start(listeners);
        results.use(() -> results.source.open(connections, results::cutOff));
        return StreamSupport.<@Nullable Object>stream(results, false).onClose(() -> results.end(State.CLOSED));
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // a marker
    public boolean tryAdvance(Consumer<? super @Nullable Object> action) {
        Object result;
        lock.lock();
        try {
            if (state != State.OPEN) {
                requireComplete();
                return false;
            }
            result = next();
            if (result == JdbcStream.END) {
                end(State.COMPLETE);
                return false;
            }
            count++;
        } finally {
            lock.unlock();
        }
        try {
            action.accept(result);
        } catch (Throwable e) {
            fail(e);
            throw e;
        }
        return true;
    }

    /** Splitting would buffer rows without bound. */
    @Override
    public @Nullable Spliterator<@Nullable Object> trySplit() {
        return null;
    }

    @Override
    public long estimateSize() {
        return Long.MAX_VALUE;
    }

    @Override
    public int characteristics() {
        return ORDERED;
    }

    private @Nullable Object next() {
        try {
            return source.next();
        } catch (RuntimeException e) {
            throw failed(e);
        } catch (Error e) {
            fail(e);
            throw e;
        }
    }

    private void use(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            throw failed(e);
        } catch (Error e) {
            fail(e);
            throw e;
        }
    }

    private RuntimeException failed(RuntimeException failure) {
        RuntimeException translated = failure instanceof RowloomException own ? translation.apply(own) : failure;
        fail(translated);
        return translated;
    }

    private void fail(Throwable failure) {
        lock.lock();
        try {
            if (state == State.OPEN) {
                state = State.FAILED;
                source.closeAfter(failure);
                observed.failed(failure);
            }
        } finally {
            lock.unlock();
        }
    }

    private void end(State how) {
        lock.lock();
        try {
            if (state == State.OPEN) {
                use(source::close);
                state = how;
                observed.succeeded(count);
            }
        } finally {
            lock.unlock();
        }
    }

    /** A failure that has aborted the transaction is found by the checks before its commit. */
    private void cutOff() {
        try {
            end(State.CUT_OFF);
        } catch (RuntimeException | Error e) {
            LOG.log(System.Logger.Level.WARNING, "Could not close a stream at the end of its transaction", e);
        }
    }

    private void requireComplete() {
        if (state == State.COMPLETE) {
            return;
        }
        String reason = switch (state) {
            case CUT_OFF ->
                "the transaction or savepoint that it was opened in has ended. Read it inside, or open it outside any transaction.";
            case FAILED -> "it has failed. Run the query again.";
            default -> "it is closed. Read it before you close it.";
        };
        throw new TransactionUsageException(
                "The stream \"" + observed.name() + "\" cannot be read on, because " + reason);
    }
}
