package dev.rowloom.testing;

import static dev.rowloom.Dsl.row;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.STRING;
import static dev.rowloom.resource.FieldOption.HIDDEN;
import static dev.rowloom.resource.FieldOption.NORMALLY_HIDDEN;
import static dev.rowloom.resource.FieldOption.SORTABLE;
import static dev.rowloom.resource.FieldOption.WRITABLE;
import static dev.rowloom.resource.FieldOption.WRITABLE_ON_CREATE;

import dev.rowloom.QueryConnection;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.internal.resource.definition.ResourceBuilder;
import dev.rowloom.resource.Resource;
import dev.rowloom.resource.Resources;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Tables and resources with every kind of relationship. Each row has an owner, for scopes. */
public final class Library {

    public static final class Author extends Table<Author> {
        public final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        public final TextExpr firstName = column("first_name", STRING);
        public final TextExpr lastName = column("last_name", STRING);
        public final TextExpr bio = column("bio", STRING.optional());
        public final TextExpr pin = column("pin", STRING.optional());
        public final TextExpr owner = column("owner", STRING.optional());

        Author() {
            super("lib_author", Author::new);
        }

        public Many<Book> books() {
            return hasMany("books", Book::new, book -> book.authorId.eq(id));
        }

        public Desk desk() {
            return hasOne("desk", Desk::new, desk -> desk.authorId.eq(id));
        }
    }

    public static final class Book extends Table<Book> {
        public final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        public final NumberExpr<Integer> authorId = column("author_id", INT.optional());
        public final TextExpr title = column("title", STRING);
        public final NumberExpr<Integer> pages = column("pages", INT.optional());
        public final TextExpr owner = column("owner", STRING.optional());

        Book() {
            super("lib_book", Book::new);
        }

        public Author author() {
            return belongsTo("author", Author::new, author -> author.id.eq(authorId));
        }

        public Many<Tag> tags() {
            return hasManyThrough("tags", hasMany("links", BookTag::new, link -> link.bookId.eq(id)), BookTag::tag);
        }
    }

    public static final class Tag extends Table<Tag> {
        public final TextExpr code = primaryKey("code", STRING);
        public final TextExpr owner = column("owner", STRING.optional());

        Tag() {
            super("lib_tag", Tag::new);
        }

        public Many<Book> books() {
            return hasManyThrough("books", hasMany("links", BookTag::new, link -> link.code.eq(code)), BookTag::book);
        }
    }

    public static final class BookTag extends Table<BookTag> {
        public final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        public final NumberExpr<Integer> bookId = column("book_id", INT);
        public final TextExpr code = column("code", STRING);

        BookTag() {
            super("lib_book_tag", BookTag::new);
        }

        public Tag tag() {
            return belongsTo("tag", Tag::new, tag -> tag.code.eq(code));
        }

        public Book book() {
            return belongsTo("book", Book::new, book -> book.id.eq(bookId));
        }
    }

    public static final class Desk extends Table<Desk> {
        public final NumberExpr<Integer> id = primaryKey("id", INT);
        public final NumberExpr<Integer> authorId = column("author_id", INT.optional());
        public final TextExpr owner = column("owner", STRING.optional());

        Desk() {
            super("lib_desk", Desk::new);
        }
    }

    public static final Author AUTHOR = new Author();
    public static final Book BOOK = new Book();
    public static final Tag TAG = new Tag();
    public static final BookTag BOOK_TAG = new BookTag();
    public static final Desk DESK = new Desk();

    public static final Resource<Author> AUTHORS = Resource.of("authors", AUTHOR)
            .attribute("first_name", author -> author.firstName, WRITABLE)
            .attribute("last_name", author -> author.lastName, WRITABLE)
            .attribute("bio", author -> author.bio, WRITABLE, NORMALLY_HIDDEN)
            .attribute("pin", author -> author.pin, WRITABLE, HIDDEN)
            .queryField("full_name", author -> author.firstName.concat(" ").concat(author.lastName), SORTABLE)
            .computed(
                    "initials",
                    String.class,
                    author -> row(author.firstName, author.lastName)
                            .to((first, last) -> "" + first.charAt(0) + last.charAt(0)))
            .toMany("books", "books", Author::books, WRITABLE)
            .toOne("desk", "desks", Author::desk, WRITABLE)
            .check(author -> author.pin, pin -> pin.length() == 4, "It must have four characters.")
            .creatable()
            .deletable();

    public static final Resource<Book> BOOKS = Resource.of("books", BOOK)
            .attribute("title", book -> book.title, WRITABLE)
            .attribute("pages", book -> book.pages, WRITABLE_ON_CREATE)
            .toOne("author", "authors", Book::author, WRITABLE)
            .toMany("tags", "tags", Book::tags, WRITABLE)
            .creatable()
            .deletable();

    public static final Resource<Tag> TAGS = Resource.of("tags", TAG)
            .toMany("books", "books", Tag::books)
            .creatable()
            .withClientIds();
    public static final Resource<Desk> DESKS = Resource.of("desks", DESK);

    private Library() {}

    /** Makes the tables anew. Keys are generated, so they count from 1 in the order below. */
    public static void fill(Database database) {
        for (String table : List.of("lib_book_tag", "lib_desk", "lib_tag", "lib_book", "lib_author")) {
            database.execute("drop table if exists " + table);
        }
        database.execute(
                "create table lib_author (id $serial primary key, first_name varchar(20) not null, last_name varchar(20) not null, bio text, pin varchar(20), owner varchar(20))",
                "create table lib_book (id $serial primary key, author_id integer, title varchar(20) not null unique, pages integer check (pages > 0), owner varchar(20), foreign key (author_id) references lib_author (id))",
                "create table lib_tag (code varchar(20) primary key, owner varchar(20))",
                "create table lib_book_tag (id $serial primary key, book_id integer not null, code varchar(20) not null)",
                "create table lib_desk (id integer primary key, author_id integer, owner varchar(20))",
                "insert into lib_author (first_name, last_name, bio, pin, owner) values ('Zoe', 'Ash', 'Poet', '4444', 'ann'), ('Al', 'Birch', null, '1111', 'bob'), ('Max', 'Cedar', null, '3333', 'ann'), ('Al', 'Birch', null, '2222', 'ann')",
                "insert into lib_book (author_id, title, pages, owner) values (1, 'Moss', 100, 'ann'), (1, 'Fern', 300, 'bob'), (2, 'Reed', 200, 'ann'), (1, 'Ivy', null, 'ann'), (null, 'Anon', 50, 'bob')",
                "insert into lib_tag values ('green', 'ann'), ('wet', 'bob'), ('tall', 'ann')",
                "insert into lib_book_tag (book_id, code) values (1, 'green'), (1, 'wet'), (2, 'green'), (3, 'tall')",
                "insert into lib_desk values (1, 1, 'bob'), (2, null, 'ann'), (3, 3, 'ann')");
    }

    /** Fills the tables, and returns the four resources with any of them replaced. */
    public static Resources library(Database database, Resource<?>... changed) {
        fill(database);
        return on(database.db(), changed);
    }

    public static Resources on(QueryConnection db, Resource<?>... changed) {
        Map<String, Resource<?>> all = new LinkedHashMap<>();
        Stream.concat(Stream.of(AUTHORS, BOOKS, TAGS, DESKS), Stream.of(changed))
                .forEach(resource ->
                        all.put(((ResourceBuilder<?>) resource).definition().type(), resource));
        return Resources.of(db, all.values());
    }
}
