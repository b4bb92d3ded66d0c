package dev.rowloom.demo;

import static dev.rowloom.Dsl.row;
import static dev.rowloom.demo.tables.Tables.EMPLOYEE;

import dev.rowloom.QueryConnection;
import dev.rowloom.demo.tables.Employee;
import dev.rowloom.projection.Projection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class EmployeeController {

    record Name(String firstName, String lastName) {}

    record SeniorManager(int id, Name name) {}

    record Manager(int id, Name name, @Nullable SeniorManager manager) {}

    record EmployeeView(int id, Name name, @Nullable Manager manager) {}

    private static final Projection<EmployeeView> EMPLOYEE_VIEW = employeeView();

    private final QueryConnection db;

    EmployeeController(QueryConnection db) {
        this.db = db;
    }

    @GetMapping("/employees")
    List<EmployeeView> list() {
        return db.selectFrom(EMPLOYEE)
                .select(EMPLOYEE_VIEW)
                .orderBy("id")
                .named("employee.list")
                .executeSelectMany();
    }

    private static Projection<EmployeeView> employeeView() {
        Employee manager = EMPLOYEE.manager();
        Employee senior = manager.manager();
        var seniorView = row(senior.id, senior.into(Name.class)).to(SeniorManager::new);
        var managerView = row(manager.id, manager.into(Name.class), seniorView).to(Manager::new);
        return row(EMPLOYEE.id, EMPLOYEE.into(Name.class), managerView).to(EmployeeView::new);
    }
}
