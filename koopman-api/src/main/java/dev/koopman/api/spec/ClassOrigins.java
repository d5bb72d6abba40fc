package dev.koopman.api.spec;

import java.net.URL;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.security.CodeSource;

/** Says where a class came from, in the words that a user knows it by. */
final class ClassOrigins {
    private ClassOrigins() {}

    static String of(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        if (source != null && source.getLocation() != null) {
            return of(source.getLocation());
        }
        return type.getModule().isNamed() ? type.getModule().getName() : type.getPackageName();
    }

    /** Takes the address of a jar, of a folder of classes, or of a list of providers in either. */
    static String of(URL location) {
        String path = location.getPath()
                .replaceFirst("!?/" + Discovery.SERVICES + "[^/]*$", "")
                .replaceFirst("(/target/classes)?/*$", "");
        String name = path.substring(path.lastIndexOf('/') + 1);
        // In an address a plus is itself, and so is a percent sign that starts no escape.
        String escaped = name.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
        return URLDecoder.decode(escaped, StandardCharsets.UTF_8);
    }
}
