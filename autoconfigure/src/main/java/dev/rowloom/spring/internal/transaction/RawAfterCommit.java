package dev.rowloom.spring.internal.transaction;

import dev.rowloom.TransactionUsageException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionSynchronizationUtils;

/**
 * Tells whether this thread is in an {@code afterCommit} callback of a manager that is no bean. Spring's state is then
 * just as before the commit, so only the stack shows it. A write that was taken for a part of that transaction would be
 * committed too late for its failure to reach the caller.
 */
final class RawAfterCommit {
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
    private static final Set<String> BEGINNERS = Set.of(
            "org.springframework.transaction.support.TransactionTemplate",
            "org.springframework.transaction.interceptor.TransactionAspectSupport");

    private RawAfterCommit() {}

    static boolean isRunning() {
        List<TransactionSynchronization> registered = TransactionSynchronizationManager.getSynchronizations();
        if (registered.isEmpty() || TransactionEnds.isAnyEnding()) {
            return false;
        }
        List<Class<?>> callers = STACK.walk(RawAfterCommit::callersInsideCallback);
        // A new transaction inside the callback has its own list of callbacks.
        if (callers.isEmpty() || registered.stream().noneMatch(callers.get(callers.size() - 1)::isInstance)) {
            return false;
        }
        if (callers.stream().map(Class::getName).anyMatch(BEGINNERS::contains)) {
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
