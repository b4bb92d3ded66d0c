package dev.rowloom.tour;

import static dev.rowloom.expr.SqlTypes.*;
import static dev.rowloom.expr.SqlTypes.INT;
import static dev.rowloom.expr.SqlTypes.JSON;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE;
import static dev.rowloom.expr.SqlTypes.LOCAL_DATE_TIME;
import static dev.rowloom.expr.SqlTypes.STRING;

import dev.rowloom.expr.*;
import dev.rowloom.expr.JsonExpr;
import dev.rowloom.expr.NumberExpr;
import dev.rowloom.expr.TextExpr;
import dev.rowloom.expr.TimeExpr;
import dev.rowloom.table.*;
import dev.rowloom.table.Many;
import dev.rowloom.table.Table;
import java.time.LocalDate;
import java.time.LocalDateTime;

/** How an application declares its tables: columns are fields, relations are methods. */
public final class Tables {

    public static final Company COMPANY = new Company();
    public static final Customer CUSTOMER = new Customer();
    public static final User USER = new User();
    public static final Message MESSAGE = new Message();
    public static final Post POST = new Post();

    public static final class Company extends Table<Company> {
        public final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        public final TextExpr name = column("name", STRING);
        public final NumberExpr<Integer> parentId = column("parent_id", INT.optional());
        public final TextExpr ubicationLatitude = column("ubication_latitude", STRING.optional());
        public final TextExpr ubicationLongitude = column("ubication_longitude", STRING.optional());
        public final TextExpr ubicationComment = column("ubication_comment", STRING.optional());

        Company() {
            super("company", Company::new);
        }

        public Company parent() {
            return belongsTo("parent", Company::new, parent -> parent.id.eq(parentId));
        }

        public Many<Customer> customers() {
            return hasMany("customers", Customer::new, customer -> customer.companyId.eq(id));
        }
    }

    public static final class Customer extends Table<Customer> {
        public final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        public final TextExpr firstName = column("first_name", STRING);
        public final TextExpr lastName = column("last_name", STRING);
        public final TimeExpr<LocalDate> birthday = column("birthday", LOCAL_DATE.optional());
        public final NumberExpr<Integer> companyId = column("company_id", INT);

        Customer() {
            super("customer", Customer::new);
        }

        public Company company() {
            return belongsTo("company", Company::new, company -> company.id.eq(companyId));
        }
    }

    /** "user" and "text" are reserved words on some engines: the dialect quotes them. */
    public static final class User extends Table<User> {
        public final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        public final TextExpr name = column("name", STRING);
        public final JsonExpr data = column("data", JSON.optional());

        User() {
            super("user", User::new);
        }

        public Profile profile() {
            return hasOne("profile", Profile::new, profile -> profile.userId.eq(id));
        }

        public Many<Message> messages() {
            return hasMany("messages", Message::new, message -> message.userId.eq(id));
        }

        public Many<Post> posts() {
            return hasMany("posts", Post::new, post -> post.userId.eq(id));
        }
    }

    public static final class Profile extends Table<Profile> {
        public final NumberExpr<Integer> userId = primaryKey("user_id", INT);
        public final NumberExpr<Integer> age = column("age", INT);
        public final TextExpr bio = column("bio", STRING.optional());

        Profile() {
            super("profile", Profile::new);
        }
    }

    public static final class Message extends Table<Message> {
        public final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        public final NumberExpr<Integer> userId = column("user_id", INT.optional());
        public final TextExpr text = column("text", STRING);
        public final JsonExpr data = column("data", JSON.optional());
        public final TimeExpr<LocalDateTime> createdAt = columnWithDefault("created_at", LOCAL_DATE_TIME);

        Message() {
            super("message", Message::new);
        }
    }

    public static final class Post extends Table<Post> {
        public final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        public final NumberExpr<Integer> userId = column("user_id", INT);
        public final TextExpr title = column("title", STRING);

        Post() {
            super("post", Post::new);
        }

        public Many<PostTag> postTags() {
            return hasMany("postTags", PostTag::new, link -> link.postId.eq(id));
        }

        /** Many to many, through the link table. */
        public Many<Tag> tags() {
            return hasManyThrough("tags", postTags(), PostTag::tag);
        }
    }

    public static final class PostTag extends Table<PostTag> {
        public final NumberExpr<Integer> postId = primaryKey("post_id", INT);
        public final NumberExpr<Integer> tagId = primaryKey("tag_id", INT);

        public PostTag() {
            super("post_tag", PostTag::new);
        }

        public Tag tag() {
            return belongsTo("tag", Tag::new, tag -> tag.id.eq(tagId));
        }
    }

    public static final class Tag extends Table<Tag> {
        public final NumberExpr<Integer> id = generatedPrimaryKey("id", INT);
        public final TextExpr name = column("name", STRING);

        Tag() {
            super("tag", Tag::new);
        }
    }

    private Tables() {}
}
