package dev.rowloom.spring.internal.transaction;

import dev.rowloom.TransactionUsageException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionSynchronizationUtils;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Tells whether a transaction that Rowloom meets for the first time has been committed already, by a manager that is no
 * bean. In its {@code afterCommit} callbacks Spring's state is just as before the commit. A write that was taken for a part
 * of that transaction would be committed too late for its failure to reach the caller.
 */
final class UnseenCommit {

    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
    private static final Set<Class<?>> BEGINNERS = Set.of(TransactionTemplate.class, TransactionAspectSupport.class);

    private UnseenCommit() {}

    static boolean hasHappened(ConnectionHolder holder) {
        return (DataSourceTransactions.isLentByJpa(holder) && isAutoCommitting(holder))
                || (BoundResources.hasOnly(holder) && isInAfterCommit());
    }

    /** JPA turns auto-commit back on as soon as it has committed. */
    private static boolean isAutoCommitting(ConnectionHolder holder) {
        try {
            return holder.getConnection().getAutoCommit();
        } catch (SQLException broken) {
            return false; // the statement that follows reports it
        }
    }

    /** Only the stack shows it. */
    private static boolean isInAfterCommit() {
        List<TransactionSynchronization> registered = TransactionSynchronizationManager.getSynchronizations();
        if (registered.isEmpty() || SpringTransaction.isAnyEndAnnounced()) {
            return false;
        }
        List<Class<?>> callers = STACK.walk(UnseenCommit::callersInsideCallback);
        // A new transaction inside the callback has its own list of callbacks.
        if (callers.isEmpty() || registered.stream().noneMatch(callers.get(callers.size() - 1)::isInstance)) {
            return false;
        }
        if (callers.stream().anyMatch(BEGINNERS::contains)) {
            throw new TransactionUsageException(
                    "A transactional block runs inside afterCommit of a transaction manager that is no bean, so Rowloom"
                            + " cannot tell whether anything will commit it. Make the manager a bean, or use db.transaction(..).");
        }
        return true;
    }

    /** Returns the classes on the stack down to that of the innermost callback, or none if no callback is running. */
    private static List<Class<?>> callersInsideCallback(Stream<StackWalker.StackFrame> frames) {
        List<Class<?>> callers = new ArrayList<>();
        for (Iterator<StackWalker.StackFrame> each = frames.iterator(); each.hasNext(); ) {
            StackWalker.StackFrame frame = each.next();
            if (frame.getDeclaringClass() == TransactionSynchronizationUtils.class) {
                return frame.getMethodName().equals("invokeAfterCommit") ? callers : List.of();
            }
            callers.add(frame.getDeclaringClass());
        }
        return List.of();
    }
}
