package dev.koopman.api.table;

/** What a column is used for. */
public enum Role {
    STATE("--state"),
    INPUT("--input"),
    NEXT_STATE("--next-state"),
    TIME("--time"),
    EPISODE("--episode"),
    WEIGHT("--weight"),
    CHANNEL("--channel"),
    VALUE("--value");

    private final String flag;

    Role(String flag) {
        this.flag = flag;
    }

    /** Returns the option that gives a column this role, for messages. */
    public String flag() {
        return flag;
    }
}
