package dev.rowloom.internal.save;

import dev.rowloom.execution.RecordValidator;
import dev.rowloom.internal.request.RequestPolicy;
import dev.rowloom.internal.tree.Operation;
import dev.rowloom.internal.tree.WriteClauses;
import dev.rowloom.internal.tree.WriteNode;
import dev.rowloom.internal.write.Writer;
import dev.rowloom.statement.StatementKind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the saves and patches of one connection. */
public record Saver(
        Writer writer, RequestPolicy policy, @Nullable RecordValidator validator) {

    /** Saves records. If they are {@code several}, the path of a problem begins with the place of its record. */
    public List<@Nullable Object> save(SaveJob job, List<?> records, boolean several) {
        Level root = Levels.of(job, writer, policy.json(), false);
        requireConditions(job);
        List<Draft> drafts = new ArrayList<>();
        for (Object record : records) {
            String path = several ? "[" + drafts.size() + "]" : "";
            drafts.add(RecordDrafts.of(job, root, record, path));
            Violations.requireValid(validator, root, record, path);
        }
        return drafts.isEmpty() ? List.of() : new SaveRun(this, job, drafts, null).run();
    }

    public List<@Nullable Object> patch(SaveJob job, String json) {
        Level root = Levels.of(job, writer, policy.json(), true);
        if (job.conditions().isEmpty()) {
            throw job.mistake("A patch needs where(..), to say which row it is for.");
        }
        requireConditions(job);
        Patch patch = new Patch(job, root, json, policy);
        return new SaveRun(this, job, List.of(patch.draft()), patch).run();
    }

    /** Only planning knows whether a condition is skipped. */
    private void requireConditions(SaveJob job) {
        if (!job.conditions().isEmpty()) {
            writer.check(WriteNode.of(StatementKind.DELETE, job.table())
                    .withWhere(Operation.FALSE)
                    .with(WriteClauses.NONE.withQuery(null, job.conditions()))
                    .withExtras(job.extras()));
        }
    }
}
