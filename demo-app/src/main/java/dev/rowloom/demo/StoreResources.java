package dev.rowloom.demo;

import static dev.rowloom.Dsl.max;
import static dev.rowloom.Dsl.sum;
import static dev.rowloom.demo.tables.Tables.ALBUM;
import static dev.rowloom.demo.tables.Tables.ARTIST;
import static dev.rowloom.demo.tables.Tables.CUSTOMER;
import static dev.rowloom.demo.tables.Tables.INVOICE;
import static dev.rowloom.demo.tables.Tables.TRACK;
import static dev.rowloom.resource.FieldOption.FILTERABLE;
import static dev.rowloom.resource.FieldOption.SORTABLE;
import static dev.rowloom.resource.FieldOption.WRITABLE;

import dev.rowloom.QueryConnection;
import dev.rowloom.demo.tables.Album;
import dev.rowloom.demo.tables.Artist;
import dev.rowloom.demo.tables.Customer;
import dev.rowloom.demo.tables.Invoice;
import dev.rowloom.demo.tables.Track;
import dev.rowloom.resource.Resource;
import dev.rowloom.statement.Select;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The resources that are served as JSON:API under {@code /api}. */
@Configuration(proxyBeanMethods = false)
class StoreResources {

    @Bean
    Resource<Track> tracks() {
        return Resource.of("tracks", TRACK)
                .attribute("name", track -> track.name)
                .attribute("composer", track -> track.composer)
                .attribute("milliseconds", track -> track.milliseconds)
                .attribute("unit_price", track -> track.unitPrice)
                .queryField("genre", track -> track.genre().name, SORTABLE, FILTERABLE)
                .toOne("album", "albums", Track::album);
    }

    @Bean
    Resource<Album> albums() {
        return Resource.of("albums", ALBUM)
                .attribute("title", album -> album.title)
                .toOne("artist", "artists", Album::artist)
                .toMany("tracks", "tracks", Album::tracks)
                .includeLimit("tracks", 100)
                .countOf("track_count", "tracks", SORTABLE, FILTERABLE);
    }

    @Bean
    Resource<Artist> artists() {
        return Resource.of("artists", ARTIST)
                .attribute("name", artist -> artist.name)
                .toMany("albums", "albums", Artist::albums)
                .includeLimit("albums", 100);
    }

    @Bean
    Resource<Customer> customers(QueryConnection db) {
        // Chinook generates no keys. Of two creates at the same moment, one gets a 409.
        Select<Integer> nextId = db.selectFrom(CUSTOMER)
                .select(max(CUSTOMER.id).valueWhenNull(0).add(1))
                .named("customer.nextId");
        return Resource.of("customers", CUSTOMER)
                .attribute("first_name", customer -> customer.firstName, WRITABLE)
                .attribute("last_name", customer -> customer.lastName, WRITABLE)
                .attribute("city", customer -> customer.city, WRITABLE)
                .attribute("country", customer -> customer.country, WRITABLE)
                .attribute("email", customer -> customer.email, WRITABLE)
                .queryField(
                        "full_name", customer -> customer.firstName.concat(" ").concat(customer.lastName), SORTABLE)
                .queryField(
                        "total_spent",
                        customer -> customer.invoices().aggregate(invoice -> sum(invoice.total)),
                        SORTABLE)
                .toMany("invoices", "invoices", Customer::invoices)
                .check(
                        customer -> customer.email,
                        email -> email.isEmpty() || email.contains("@"),
                        "It must have an @.")
                .setOnCreate(customer -> customer.email, () -> "")
                .setOnCreate(customer -> customer.id, nextId::executeSelectOne)
                .creatable()
                .deletable();
    }

    @Bean
    Resource<Invoice> invoices() {
        return Resource.of("invoices", INVOICE)
                .attribute("invoice_date", invoice -> invoice.invoiceDate)
                .attribute("billing_city", invoice -> invoice.billingCity)
                .attribute("total", invoice -> invoice.total)
                .toOne("customer", "customers", Invoice::customer);
    }
}
