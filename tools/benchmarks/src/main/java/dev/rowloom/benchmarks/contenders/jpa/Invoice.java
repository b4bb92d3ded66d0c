package dev.rowloom.benchmarks.contenders.jpa;

import dev.rowloom.benchmarks.contenders.Views.Sale;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.math.BigDecimal;
import java.time.LocalDate;

@Entity
@SuppressWarnings("NullAway.Init") // Hibernate sets the fields
class Invoice {
    @Id
    @Column(name = "invoice_id")
    int id;

    @Column(name = "customer_id")
    int customerId;

    @Column(name = "invoice_date")
    LocalDate date;

    @Column(name = "billing_city")
    String billingCity;

    BigDecimal total;

    Invoice() {}

    Invoice(Sale sale) {
        id = sale.invoiceId();
        customerId = sale.customerId();
        date = sale.invoiceDate();
        billingCity = sale.billingCity();
        total = sale.total();
    }
}
