package dev.rowloom.internal.text;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;

/** Percent-encoding, for links and for comments in SQL. */
public final class Urls {

    private Urls() {}

    /** Keeps only the unreserved characters of a URI. The JDK's encoder is for forms, whose rule differs in these three. */
    public static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8)
                .replace("+", "%20")
                .replace("*", "%2A")
                .replace("%7E", "~");
    }
}
