package dev.koopman.api.spec;

import java.security.CodeSource;

/** Says where a class came from, in the words that a user knows it by. */
final class Origins {
    private Origins() {}

    static String of(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        if (source != null && source.getLocation() != null) {
            String path = source.getLocation().getPath().replaceFirst("(/target/classes)?/*$", "");
            return path.substring(path.lastIndexOf('/') + 1);
        }
        return type.getModule().isNamed() ? type.getModule().getName() : type.getPackageName();
    }
}
