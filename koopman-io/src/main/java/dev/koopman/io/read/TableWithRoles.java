package dev.koopman.io.read;

import dev.koopman.api.format.RawTable;
import dev.koopman.api.table.Roles;

/** A file's table with the roles of its columns. */
record TableWithRoles(OpenTable source, Roles roles) {
    String name() {
        return source.name();
    }

    RawTable table() {
        return source.table();
    }

    boolean hasTimes() {
        return roles.time() != Roles.NONE;
    }
}
