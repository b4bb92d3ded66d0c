package dev.rowloom.behaviour.resource;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.resource.FieldOption.WRITABLE;
import static dev.rowloom.resource.ResourceInput.empty;
import static dev.rowloom.resource.ResourceRequest.NONE;
import static dev.rowloom.testing.Documents.assertProblems;
import static dev.rowloom.testing.Documents.targets;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.ResourceId;
import dev.rowloom.resource.ResourceInput;
import dev.rowloom.resource.Resources;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import dev.rowloom.testing.Database;
import dev.rowloom.testing.OnEveryEngine;
import java.util.List;

/** Relationships along a foreign key of two columns, of which the tenant is shared and the code can change. */
class ResourceKeysTest {

    static final class Project extends Table<Project> {
        final TextExpr name = primaryKey("name", STRING);
        final NumberExpr<Integer> tenant = column("tenant", INT);
        final NumberExpr<Integer> code = column("code", INT);

        Project() {
            super("res_project", Project::new);
        }

        Many<Task> tasks() {
            return hasMany("tasks", Task::new, task -> task.tenant.eq(tenant).and(task.projectCode.eq(code)));
        }
    }

    static final class Task extends Table<Task> {
        final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        final NumberExpr<Integer> tenant = column("tenant", INT);
        final NumberExpr<Integer> projectCode = column("project_code", INT.optional());
        final NumberExpr<Integer> billedCode = column("billed_code", INT.optional());

        Task() {
            super("res_task", Task::new);
        }

        Project project() {
            return belongsTo(
                    "project",
                    Project::new,
                    project -> project.tenant.eq(tenant).and(project.code.eq(projectCode)));
        }

        Project billed() {
            return belongsTo(
                    "billed", Project::new, project -> project.tenant.eq(tenant).and(project.code.eq(billedCode)));
        }
    }

    private static final String TASKS = "select tenant, project_code, billed_code from res_task order by id";

    private static Resources filled(Database database) {
        database.table(
                "res_project",
                "name varchar(9) primary key, tenant integer, code integer",
                "'a1', 1, 1",
                "'a2', 1, 2",
                "'b1', 2, 1");
        database.table("res_task", "id $serial primary key, tenant integer, project_code integer, billed_code integer");
        database.execute("insert into res_task (tenant, project_code, billed_code) values (1, 1, 1)");
        return Resources.of(
                database.db(),
                List.of(
                        Resource.of("projects", new Project())
                                .attribute("code", project -> project.code, WRITABLE)
                                .toMany("tasks", "tasks", Project::tasks, WRITABLE),
                        Resource.of("tasks", new Task())
                                .toOne("project", "projects", Task::project, WRITABLE)
                                .toOne("billed", "projects", Task::billed, WRITABLE)
                                .creatable()));
    }

    private static ResourceId project(String name) {
        return new ResourceId("projects", name);
    }

    @OnEveryEngine
    void aLinkNeverMovesARowToAnotherTenant(Database database) {
        Resources resources = filled(database);
        assertProblems(
                () -> resources.update("tasks", "1", empty().toOne("project", project("b1")), NONE),
                "CONFLICT /data/relationships/project/data");
        assertProblems(
                () -> resources.link("projects", "b1", "tasks", targets("tasks", "1")),
                "CONFLICT /data/relationships/tasks/data");
        assertProblems(
                () -> resources.create(
                        "tasks", empty().toOne("project", project("a2")).toOne("billed", project("b1")), NONE),
                "CONFLICT /data/relationships/billed/data");
        assertThat(database.rows(TASKS)).containsExactly("1 1 1");

        resources.update("tasks", "1", empty().toOne("project", null).toOne("billed", project("a2")), NONE);
        resources.link("projects", "a2", "tasks", targets("tasks", "1"));
        resources.create("tasks", empty().toOne("project", project("b1")).toOne("billed", project("b1")), NONE);
        assertThat(database.rows(TASKS)).containsExactly("1 2 2", "2 1 1");
    }

    @OnEveryEngine
    void targetsAreNotLinkedToAKeyThatChangesInTheSameUpdate(Database database) {
        Resources resources = filled(database);
        ResourceInput tasks = empty().toMany("tasks", targets("tasks", "1"));
        assertProblems(
                () -> resources.update("projects", "a2", tasks.attribute("code", 9), NONE),
                "CONFLICT /data/relationships/tasks/data");
        resources.update("projects", "a2", tasks.attribute("code", 2), NONE);
        assertThat(database.rows(TASKS)).containsExactly("1 2 1");
    }
}
