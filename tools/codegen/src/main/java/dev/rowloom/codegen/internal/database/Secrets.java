package dev.rowloom.codegen.internal.database;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Takes passwords out of text. Drivers quote their URL, whole or in pieces. */
final class Secrets {

    private static final Pattern PROPERTY = Pattern.compile("(?i)(?:password|pwd|secret|token)\\w*=([^&;]+)");

    /** As in {@code //user:password@host}, and Oracle's {@code thin:user/password@host}. */
    private static final Pattern BEFORE_HOST = Pattern.compile("(?://[^:/?;]*:(?!\\d+[/?;])|:\\w+/)([^?;]+|[^=]+)@");

    private final String url;
    private final List<String> secrets = new ArrayList<>();

    Secrets(String url, @Nullable String password) {
        this.url = url;
        if (password != null) {
            secrets.add(password);
        }
        PROPERTY.matcher(url).results().forEach(found -> add(found.group(1)));
        BEFORE_HOST.matcher(url).results().forEach(found -> {
            add(found.group(1));
            secrets.addAll(List.of(found.group(1).split("[:/@?,]", -1)));
        });
        secrets.removeIf(String::isEmpty);
        secrets.sort(Comparator.comparingInt(String::length).reversed());
    }

    private void add(String secret) {
        secrets.add(secret);
        if (!secret.matches(".*%(?!\\p{XDigit}{2}).*")) {
            secrets.add(URLDecoder.decode(secret, StandardCharsets.UTF_8));
        }
    }

    /** Returns the URL without its credentials and properties. */
    String shownUrl() {
        return masked(BEFORE_HOST.matcher(url).replaceFirst("//").replaceFirst("(?s)[?;].*", ""));
    }

    String removedFrom(String text) {
        return masked(text.replace(url, shownUrl()));
    }

    private String masked(String text) {
        String masked = text;
        for (String secret : secrets) {
            masked = masked.replace(secret, "***");
        }
        return masked;
    }
}
