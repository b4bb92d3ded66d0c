// Rowloom generated Employee, and will overwrite or delete this file. Do not edit it.
package dev.rowloom.codegen.shop;

import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;

/** The table employee. */
public final class Employee extends Table<Employee> {
    public final NumberExpr<Integer> employeeId = generatedPrimaryKey("employee_id", INT);
    public final TextExpr name = column("name", STRING);
    public final NumberExpr<Integer> reportsTo = column("reports_to", INT.optional());

    Employee() {
        super("employee", Employee::new);
    }

    public Many<Employee> employeesByReportsTo() {
        return hasMany("employeesByReportsTo", Employee::new, employee -> employee.reportsTo.eq(employeeId));
    }

    public Many<Handover> handoversByGiverId() {
        return hasMany("handoversByGiverId", Handover::new, handover -> handover.giverId.eq(employeeId));
    }

    public Many<Handover> handoversByTakerId() {
        return hasMany("handoversByTakerId", Handover::new, handover -> handover.takerId.eq(employeeId));
    }

    public Employee reportsTo() {
        return belongsTo("reportsTo", Employee::new, employee -> employee.employeeId.eq(reportsTo));
    }
}
